target_sources(flowtime PRIVATE fluid_prices.cpp mean_busy_time.cpp)
