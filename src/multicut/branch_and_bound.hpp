// The cheapest cut of a small tree. This is not in the paper.
//
// The bound shares each edge's cost out among the unmet paths: each path in turn solves its fractional
// knapsack on the costs that are left, and uses up no more of them than that solution needs.
#pragma once

#include "multicut/path_demands.hpp"

namespace flowtime::multicut {

/// The search recurses once for each edge.
constexpr Index most_exact_edges = 5000;

/// The best cut found: the cheapest, unless the budget has run out.
Cut branch_and_bound(const PathDemands& demands, Budget& budget);

}  // namespace flowtime::multicut
