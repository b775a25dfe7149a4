flowtime_add_tests(solve auto_solver_test.cpp open_period_test.cpp)
