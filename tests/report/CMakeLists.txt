flowtime_add_tests(report report_test.cpp)
target_link_libraries(report_tests PRIVATE ZLIB::ZLIB)
