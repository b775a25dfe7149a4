#pragma once

#include <cstddef>

#include "flowtime/numbers.hpp"

namespace flowtime {

/// Enough for any Number: 39 digits before the point and 124 after it.
constexpr std::size_t max_decimal_length = 192;

/// Writes Number::to_string() at `out`, without allocating, and returns its end.
char* write_decimal(char* out, const Number& number);

}  // namespace flowtime
