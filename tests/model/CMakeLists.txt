flowtime_add_tests(model model_test.cpp numbers_test.cpp)
