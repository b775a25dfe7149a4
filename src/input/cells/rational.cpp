#include "input/cells/rational.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <utility>

namespace flowtime::input {
namespace {

constexpr Int128 largest = power_of_ten(max_digits);

Int128 size_of(Int128 value) { return value < 0 ? -value : value; }

std::optional<Rational> exact_sum(const Rational& left, const Rational& right) {
  const bool rounded = left.rounded || right.rounded;
  Rational sum{left.numerator + right.numerator, left.denominator, rounded};
  if (left.denominator != right.denominator) {
    const Int128 shared = gcd(left.denominator, right.denominator);
    const Int128 left_factor = shared == 1 ? right.denominator : right.denominator / shared;
    const Int128 right_factor = shared == 1 ? left.denominator : left.denominator / shared;
    const auto first = checked_product(left.numerator, left_factor);
    const auto second = checked_product(right.numerator, right_factor);
    const auto denominator = checked_product(left.denominator, left_factor);
    if (!first || !second || !denominator) return std::nullopt;
    sum = {*first + *second, *denominator, rounded};
  }
  return size_of(sum.numerator) <= largest ? std::optional(sum) : std::nullopt;
}

std::optional<Rational> exact_product(const Rational& left, const Rational& right) {
  const auto numerator = checked_product(left.numerator, right.numerator);
  const auto denominator = checked_product(left.denominator, right.denominator);
  if (!numerator || !denominator) return std::nullopt;
  return Rational{*numerator, *denominator, left.rounded || right.rounded};
}

// Whole parts are added apart, so that a large one, such as an epoch, costs the fractions no precision.
Rational rounded_sum(const Rational& left, const Rational& right) {
  const Int128 whole = left.numerator / left.denominator + right.numerator / right.denominator;
  const long double fraction = Rational{left.numerator % left.denominator, left.denominator}.approximate() +
                               Rational{right.numerator % right.denominator, right.denominator}.approximate();
  const long double sum = widened(whole) + fraction;
  if (size_of(whole) <= 2 || size_of(whole) >= Int128{1} << 120) return Rational::near(sum);
  const int bits = 121 - std::ilogb(widened(size_of(whole)) + 2) - 1;
  const Int128 scale = Int128{1} << bits;
  return {whole * scale + static_cast<Int128>(std::ldexp(fraction, bits)), scale, true};
}

}  // namespace

Int128 gcd(Int128 left, Int128 right) {
  left = size_of(left);
  right = size_of(right);
  if (left == 1 || right == 1) return 1;
  if (left < right) std::swap(left, right);
  while (right != 0) {
    left = std::exchange(right, left % right);
    if (is_small(left)) return std::gcd(static_cast<std::int64_t>(left), static_cast<std::int64_t>(right));
  }
  return left;
}

std::optional<Int128> checked_product(Int128 left, Int128 right) {
  Int128 product = 0;
  if (__builtin_mul_overflow(left, right, &product) || product > largest || product < -largest) {
    return std::nullopt;
  }
  return product;
}

Rational Rational::near(long double value) {
  if (!(std::fabs(value) <= 1e37L)) throw BadValue("is beyond the limit of 10^37");
  if (value == 0) return {0, 1, true};
  const int bits = std::clamp(70 - std::ilogb(value), 0, 122);
  const auto numerator = static_cast<Int128>(std::ldexp(value, bits));
  return {numerator != 0 ? numerator : value < 0 ? -1 : 1, Int128{1} << bits, true};
}

Rational Rational::reduced() const {
  const Int128 shared = gcd(numerator, denominator);
  return shared == 1 ? *this : Rational{numerator / shared, denominator / shared, rounded};
}

Int128 Rational::floor() const {
  if (denominator == 1) return numerator;
  return numerator / denominator - (numerator % denominator < 0 ? 1 : 0);
}

Rational general_sum(const Rational& left, const Rational& right) {
  if (const auto sum = exact_sum(left, right)) return *sum;
  if (const auto sum = exact_sum(left.reduced(), right.reduced())) return *sum;
  return rounded_sum(left, right);
}

Rational general_product(const Rational& left, const Rational& right) {
  if (const auto product = exact_product(left, right)) return *product;
  const Rational first = left.reduced();
  const Rational second = right.reduced();
  if (const auto product =
          exact_product(Rational{first.numerator, second.denominator, first.rounded}.reduced(),
                        Rational{second.numerator, first.denominator, second.rounded}.reduced())) {
    return *product;
  }
  return Rational::near(left.approximate() * right.approximate());
}

Rational operator/(const Rational& left, const Rational& right) {
  if (right.numerator == 0) throw BadValue("divides by 0");
  const Int128 sign = right.numerator < 0 ? -1 : 1;
  return left * Rational{sign * right.denominator, sign * right.numerator, right.rounded};
}

}  // namespace flowtime::input
