flowtime_add_tests(compare compare_test.cpp observed_test.cpp)
