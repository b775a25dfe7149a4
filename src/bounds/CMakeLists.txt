target_sources(flowtime PRIVATE mean_busy_time.cpp)
