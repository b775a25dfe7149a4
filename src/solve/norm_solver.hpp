#pragma once

#include "model/busy_periods.hpp"
#include "model/limits.hpp"
#include "solve/outcome.hpp"

namespace flowtime {

/// The automatic algorithm in a norm above 1. options.initial, if set, is valid.
Outcome solve_in_norm(const Jobs& jobs, const BusyPeriods& periods, const SolveOptions& options,
                      const Limits& limits);

}  // namespace flowtime
