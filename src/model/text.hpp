#pragma once

#include <string>
#include <string_view>

namespace flowtime {

/// A user's text, safe on a terminal: control characters, direction overrides and bytes that are not UTF-8
/// become visible escapes such as \x1b.
std::string printable(std::string_view text);

/// Whether printable() leaves the text as it is. Does not allocate.
bool is_printable(std::string_view text);

}  // namespace flowtime
