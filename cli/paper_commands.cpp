#include "paper_commands.hpp"

namespace flowtime::cli {

std::vector<Command> paper_commands() { return {}; }

}  // namespace flowtime::cli
