#pragma once

#include "model/busy_periods.hpp"
#include "model/limits.hpp"
#include "solve/outcome.hpp"

namespace flowtime {

/// Runs bgk or bgk-exact on every busy period.
Outcome solve_with_paper(const Jobs& jobs, const BusyPeriods& periods, const SolveOptions& options,
                         const Limits& limits);

}  // namespace flowtime
