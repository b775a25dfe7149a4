target_sources(flowtime PRIVATE compare.cpp observed.cpp scorer.cpp wording.cpp)
