target_sources(flowtime PRIVATE approximate_cut.cpp exact_cut.cpp forest.cpp integer_programs.cpp
   norm_costs.cpp pipeline.cpp short_jobs.cpp)
