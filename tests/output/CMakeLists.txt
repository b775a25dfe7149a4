flowtime_add_tests(output output_file_test.cpp writers_test.cpp)
