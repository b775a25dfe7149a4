#pragma once

#include "model/busy_periods.hpp"

namespace flowtime {

/// A quick lower bound in a norm above 1, in the input's units.
Number norm_lower_bound(const BusyPeriods& periods, const Grid& grid, double norm);

}  // namespace flowtime
