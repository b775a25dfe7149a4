target_sources(flowtime PRIVATE generate.cpp)
