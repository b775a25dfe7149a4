#pragma once

#include "model/busy_periods.hpp"
#include "model/limits.hpp"
#include "solve/outcome.hpp"

namespace flowtime {

/// The automatic algorithm in norm 1. options.initial, if set, is valid.
Outcome solve_automatically(const Jobs& jobs, const BusyPeriods& periods, const SolveOptions& options,
                            const Limits& limits);

}  // namespace flowtime
