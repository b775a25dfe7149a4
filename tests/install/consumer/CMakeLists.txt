cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(FLOWTIME_CHECKOUT)
  add_subdirectory(${FLOWTIME_CHECKOUT} flowtime)
else()
  find_package(flowtime 0.1 REQUIRED)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE flowtime::flowtime)
