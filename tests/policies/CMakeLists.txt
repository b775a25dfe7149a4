flowtime_add_tests(policies policies_test.cpp)
