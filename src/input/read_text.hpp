#pragma once

#include <string>

namespace flowtime {

/// The whole of a file, or of standard input for "-": gunzipped, decoded from UTF-16 or UTF-32, and with no
/// byte-order mark. Throws InputError, also past 256 MiB.
std::string read_text(const std::string& path);

}  // namespace flowtime
