target_sources(flowtime PRIVATE comparison_writers.cpp figures.cpp inspection_writers.cpp json_string.cpp
                                output_file.cpp result_data.cpp result_text.cpp sink.cpp text_table.cpp write.cpp)
target_link_libraries(flowtime PRIVATE nlohmann_json::nlohmann_json)
