#pragma once

#include <vector>

#include "command.hpp"

namespace flowtime::cli {

/// solve, compare, verify, inspect and generate.
std::vector<Command> job_commands();

}  // namespace flowtime::cli
