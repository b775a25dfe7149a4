// Arrival bound.
//
// Of two jobs that are alive together, the one that completes first delays the other. Charge that delay to
// the later release: an arriving job pays its length x the weight of the earlier jobs that it overtakes, and
// its weight x the time until the other earlier jobs are done. A schedule's cost is exactly these charges
// plus each job's weight x length. The least that one arrival can pay is a knapsack problem, and one run of
// Lawler and Moore's recursion (1969) solves it for all arrivals in turn. docs/solver.md has the proof.
#pragma once

#include <vector>

#include "model/busy_periods.hpp"
#include "model/limits.hpp"

namespace flowtime {

struct ArrivalCharges {
  /// By job, rounded down; 0 for the jobs that the budget did not reach.
  std::vector<double> least;
  Cost bound;  ///< On the weighted flow time of any schedule.
  /// Whether the frontier had to be thinned, so that a wider one could give more.
  bool thinned = false;
};

/// For one busy period, with a frontier of at most `width` points. O(n x width).
ArrivalCharges least_arrival_charges(JobSpan jobs, std::size_t width, Budget& budget);

}  // namespace flowtime
