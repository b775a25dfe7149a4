target_sources(flowtime PRIVATE norm_bound.cpp)
