#pragma once

#include <vector>

#include "command.hpp"

namespace flowtime::cli {

/// The commands that expose the paper's models.
std::vector<Command> paper_commands();

}  // namespace flowtime::cli
