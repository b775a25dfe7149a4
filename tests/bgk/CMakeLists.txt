flowtime_add_tests(bgk exact_cut_test.cpp paper_solver_test.cpp reduction_test.cpp)
