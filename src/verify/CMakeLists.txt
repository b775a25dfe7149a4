target_sources(flowtime PRIVATE verify.cpp)
