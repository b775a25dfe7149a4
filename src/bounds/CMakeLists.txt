target_sources(flowtime PRIVATE arrival_bound.cpp first_bound.cpp fluid_prices.cpp mean_busy_time.cpp split_frontier.cpp)
