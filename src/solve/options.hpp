#pragma once

#include "flowtime/solve.hpp"

namespace flowtime {

/// Throws InputError for a value out of range, or an initial schedule that is not valid.
void check_options(const Jobs& jobs, const SolveOptions& options);

}  // namespace flowtime
