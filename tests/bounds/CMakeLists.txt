flowtime_add_tests(bounds bounds_test.cpp)
