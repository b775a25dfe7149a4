// The dynamic programs of sections 5.1.2 and 5.2 for a list of paths.
//
// The printed table keys a segment's entry by the budgets above it. Here the key is what those budgets leave
// unmet on the paths that enter the segment, and only the entries that the search reaches are filled. No
// smoothness is asked of the budgets, so it searches a superset of the printed table's solutions.
#pragma once

#include "multicut/path_demands.hpp"

namespace flowtime::multicut {

/// As Demands::add_cheapest_choices().
bool run_path_program(const PathDemands& demands, const ChoicesOf& choices, Cut& cut, Budget& budget);

}  // namespace flowtime::multicut
