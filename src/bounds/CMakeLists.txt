target_sources(flowtime PRIVATE first_bound.cpp fluid_prices.cpp mean_busy_time.cpp)
