target_sources(flowtime PRIVATE policies.cpp)
