target_sources(flowtime PRIVATE exact_cut.cpp forest.cpp norm_costs.cpp pipeline.cpp short_jobs.cpp)
