target_sources(flowtime PRIVATE expansion.cpp forward_search.cpp front.cpp lookahead.cpp stage.cpp trail.cpp)
