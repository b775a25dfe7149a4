#include "solve/auto_solver.hpp"

#include "bounds/mean_busy_time.hpp"
#include "policies/policies.hpp"

namespace flowtime {

Outcome solve_automatically(const Jobs& jobs, const BusyPeriods& periods, const SolveOptions& /*options*/,
                            const Limits& /*limits*/) {
  return {.schedule = policy_schedule({Algorithm::wsrpt}, periods),
          .lower_bound = jobs.grid().cost(mean_busy_time_bound(periods))};
}

}  // namespace flowtime
