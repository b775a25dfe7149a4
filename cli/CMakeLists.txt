add_executable(flowtime_cli arguments.cpp completion.cpp help.cpp interrupts.cpp job_commands.cpp main.cpp
                            options.cpp paper_commands.cpp parser.cpp progress_line.cpp run.cpp)
target_sources(flowtime_cli PRIVATE model_export.cpp)
set_target_properties(flowtime_cli PROPERTIES OUTPUT_NAME flowtime RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(flowtime_cli PRIVATE flowtime_internals CLI11::CLI11)
flowtime_set_warnings(flowtime_cli)
set_property(SOURCE help.cpp PROPERTY COMPILE_DEFINITIONS FLOWTIME_VERSION="${PROJECT_VERSION}")
# Optimising CLI11 takes longer than parsing ever will.
set_property(SOURCE parser.cpp PROPERTY COMPILE_OPTIONS -O0)
