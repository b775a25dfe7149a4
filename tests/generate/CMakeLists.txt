flowtime_add_tests(generate generate_test.cpp)
