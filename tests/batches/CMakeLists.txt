flowtime_add_tests(batches batches_test.cpp)
