// The dynamic program of section 5.2 where the state is one number, the load (window_demands.hpp). Each
// segment's table is a step function of the load, filled from the leaves up.
#pragma once

#include "multicut/window_demands.hpp"

namespace flowtime::multicut {

/// As Demands::add_cheapest_choices().
bool run_window_program(const WindowDemands& demands, const ChoicesOf& choices, Cut& cut, Budget& budget);

}  // namespace flowtime::multicut
