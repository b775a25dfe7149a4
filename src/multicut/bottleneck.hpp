// The paper tries every edge as the dearest of an optimal cut. One search does as well: if the edges that
// cost at most c are the first to suffice, the optimum lies between c and their total cost.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "flowtime/numbers.hpp"
#include "model/limits.hpp"

namespace flowtime::multicut {

/// The least of the costs that suffices. The greatest does, and so does any above one that does.
template <class Suffices>
std::optional<Int128> least_sufficient(std::vector<Int128> costs, Budget& budget, Suffices suffices) {
  Int128 least = 0;
  for (auto low = costs.begin(), high = costs.end(); low != high;) {
    if (!budget.spend(costs.size())) return std::nullopt;
    const auto middle = low + (high - low) / 2;
    std::nth_element(low, middle, high);
    if (suffices(*middle)) {
      least = *middle;
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return least;
}

}  // namespace flowtime::multicut
