#include "norms/norm_bound.hpp"

#include <algorithm>

namespace flowtime {

Number norm_lower_bound(const BusyPeriods& periods, const Grid& grid, double /*norm*/) {
  Cost largest;
  for (std::size_t index = 0; index < periods.size(); ++index) {
    for (const Job& job : periods[index].jobs) largest = std::max(largest, job.weight * job.processing);
  }
  return grid.cost(largest);
}

}  // namespace flowtime
