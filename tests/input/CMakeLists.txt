flowtime_add_tests(input values_test.cpp text_test.cpp jobs_test.cpp grid_test.cpp containers_test.cpp
                   habits_test.cpp schedule_test.cpp)
target_link_libraries(input_tests PRIVATE ZLIB::ZLIB)
# Each file is small, and most of its compile time would go on the same headers.
set_target_properties(input_tests PROPERTIES UNITY_BUILD ON)
target_compile_options(input_tests PRIVATE -O0)
