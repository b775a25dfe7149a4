#include "model/decimal.hpp"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <charconv>
#include <cstdint>

namespace flowtime {
namespace {

// Beyond the denominator's own digits, so that a reader can tell which grid point was meant.
constexpr int guard_digits = 12;

template <class Unsigned>
char* write_fraction(char* out, Unsigned rest, Unsigned denominator) {
  Unsigned odd_part = denominator;
  while (odd_part % 2 == 0) odd_part /= 2;
  while (odd_part % 5 == 0) odd_part /= 5;
  const bool ends = rest % odd_part == 0;
  int digits_left = guard_digits;
  for (Unsigned size = denominator; size > 0; size /= 10) ++digits_left;
  *out++ = '.';
  while (rest != 0 && (ends || digits_left-- > 0)) {
    rest *= 10;
    *out++ = static_cast<char>('0' + static_cast<int>(rest / denominator));
    rest %= denominator;
  }
  return out;
}

template <class Unsigned>
char* write_quotient(char* out, Unsigned numerator, Unsigned denominator) {
  if (denominator == 1) return fmt::format_to(out, FMT_COMPILE("{}"), numerator);
  out = fmt::format_to(out, FMT_COMPILE("{}"), numerator / denominator);
  const Unsigned rest = numerator % denominator;
  return rest == 0 ? out : write_fraction(out, rest, denominator);
}

}  // namespace

char* write_decimal(char* out, const Number& number) {
  if (!number.is_exact()) return std::to_chars(out, out + max_decimal_length, number.to_double()).ptr;
  if (number.numerator() < 0) *out++ = '-';
  const Int128 size = number.numerator() < 0 ? -number.numerator() : number.numerator();
  if (size <= INT64_MAX && number.denominator() <= INT64_MAX / 10) {
    return write_quotient(out, static_cast<std::uint64_t>(size),
                          static_cast<std::uint64_t>(number.denominator()));
  }
  return write_quotient(out, size, number.denominator());
}

}  // namespace flowtime
