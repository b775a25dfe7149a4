target_sources(flowtime PRIVATE expansion.cpp forward_search.cpp front.cpp stage.cpp state_bound.cpp trail.cpp)
