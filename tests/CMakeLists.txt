find_package(GTest REQUIRED)
include(GoogleTest)

add_library(test_support STATIC support/instances.cpp support/oracle.cpp)
target_include_directories(test_support PUBLIC .)
target_link_libraries(test_support PUBLIC flowtime_internals GTest::gtest_main)

add_custom_target(flowtime_tests)

# flowtime_add_tests(NAME SOURCES...) makes the executable NAME_tests.
function(flowtime_add_tests name)
  add_executable(${name}_tests ${ARGN})
  target_link_libraries(${name}_tests PRIVATE test_support)
  flowtime_set_warnings(${name}_tests)
  add_dependencies(flowtime_tests ${name}_tests)
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60)
endfunction()

file(GLOB parts CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(part ${parts})
  get_filename_component(folder ${part} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
