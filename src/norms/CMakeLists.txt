target_sources(flowtime PRIVATE finite_norm_period.cpp holder_bound.cpp last_job_search.cpp local_search.cpp
                                max_cost.cpp norm_bound.cpp period_solver.cpp power.cpp window.cpp)
