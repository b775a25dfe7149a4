target_sources(flowtime PRIVATE auto_solver.cpp batches.cpp dispatcher.cpp names.cpp norm_solver.cpp open_period.cpp options.cpp outcome.cpp pacing.cpp paper_solver.cpp
                                solve.cpp)
