flowtime_add_tests(norms norm_parts_test.cpp norm_solver_test.cpp)
