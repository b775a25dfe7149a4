target_sources(flowtime PRIVATE
  amounts.cpp branch_and_bound.cpp cells.cpp covering_lp.cpp demands.cpp line_cover.cpp line_rounding.cpp
  methods.cpp numbered_instance.cpp parse_multicut.cpp path_demands.cpp path_program.cpp printed_states.cpp
  printed_table.cpp solve_multicut.cpp tree.cpp window_demands.cpp window_program.cpp)
target_link_libraries(flowtime PRIVATE flowtime::clp nlohmann_json::nlohmann_json)
