target_sources(flowtime PRIVATE auto_solver.cpp batches.cpp names.cpp norm_solver.cpp options.cpp outcome.cpp paper_solver.cpp
                                solve.cpp)
