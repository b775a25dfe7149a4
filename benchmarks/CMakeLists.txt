find_package(benchmark REQUIRED)

# Each NAME.cpp is the target NAME_benchmark, and the program benchmarks/NAME in the build folder.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name}_benchmark ${source})
  set_target_properties(${name}_benchmark PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(${name}_benchmark PRIVATE flowtime_internals benchmark::benchmark)
  flowtime_set_warnings(${name}_benchmark)
endforeach()
