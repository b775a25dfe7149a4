flowtime_add_tests(verify verify_test.cpp)
