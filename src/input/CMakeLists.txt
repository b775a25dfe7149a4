target_sources(flowtime PRIVATE
  dates.cpp delimited.cpp durations.cpp encoding.cpp formats.cpp formula.cpp formula_parser.cpp
  gridding.cpp gzip.cpp header.cpp ids.cpp job_builder.cpp job_finish.cpp job_names.cpp job_row.cpp
  json.cpp json_tables.cpp json_walker.cpp memory_table.cpp names.cpp numerals.cpp patient_sink.cpp
  plan.cpp quick_lane.cpp rational.cpp read.cpp row_filter.cpp sacct.cpp schedule_reader.cpp series.cpp
  sheet.cpp splitter.cpp stream.cpp swf.cpp table.cpp ticks.cpp units.cpp values.cpp words.cpp workbook.cpp
  xlsx.cpp xml.cpp zip.cpp)
target_link_libraries(flowtime PRIVATE FastFloat::fast_float nlohmann_json::nlohmann_json ZLIB::ZLIB
                      flowtime::minizip pugixml::pugixml)

# iconv is part of the C library on Linux, and a library of its own elsewhere.
find_package(Iconv REQUIRED)
target_link_libraries(flowtime PRIVATE ${Iconv_LIBRARIES})
