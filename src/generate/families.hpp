#pragma once

#include <string_view>
#include <vector>

namespace flowtime {

/// The names that generate() takes.
std::vector<std::string_view> family_names();

}  // namespace flowtime
