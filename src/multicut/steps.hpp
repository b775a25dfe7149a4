// Non-decreasing step functions: what a subtree costs, as a function of the load that reaches it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

namespace flowtime::multicut {

constexpr std::int64_t any_load = std::numeric_limits<std::int64_t>::max();

/// Loads above the previous step's limit, up to this one, cost this much.
template <class Price>
struct Step {
  std::int64_t limit = any_load;
  Price cost = 0;
};

/// Limits and costs both rise strictly. A load past the last limit is infeasible.
template <class Price>
using Steps = std::vector<Step<Price>>;

/// sum = left + right. O(steps).
template <class Price>
void add_steps(const Steps<Price>& left, const Steps<Price>& right, Steps<Price>& sum) {
  sum.clear();
  for (auto first = left.begin(), second = right.begin(); first != left.end() && second != right.end();) {
    const std::int64_t limit = std::min(first->limit, second->limit);
    sum.push_back({limit, first->cost + second->cost});
    first += first->limit == limit;
    second += second->limit == limit;
  }
}

}  // namespace flowtime::multicut
