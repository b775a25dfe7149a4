flowtime_add_tests(bgk exact_cut_test.cpp)
