flowtime_add_tests(multicut instance_test.cpp lemmas_test.cpp methods_test.cpp random_trees.cpp)
