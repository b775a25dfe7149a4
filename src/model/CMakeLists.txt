target_sources(flowtime PRIVATE busy_periods.cpp decimal.cpp edf.cpp jobs.cpp limits.cpp numbers.cpp parallel.cpp
                                text.cpp)
