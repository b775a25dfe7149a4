#include "flowtime/numbers.hpp"

#include <array>
#include <stdexcept>

#include "model/decimal.hpp"

namespace flowtime {
namespace {

// Compares continued fractions, since cross products could overflow.
std::strong_ordering compare_fractions(Int128 left, Int128 left_base, Int128 right, Int128 right_base) {
  if (left_base == right_base || (left < 0) != (right < 0)) return left <=> right;
  if (left < 0) return compare_fractions(-right, right_base, -left, left_base);
  if (left / left_base != right / right_base) return left / left_base <=> right / right_base;
  left %= left_base;
  right %= right_base;
  if (left == 0 || right == 0) return left <=> right;
  return compare_fractions(right_base, right, left_base, left);
}

}  // namespace

Number::Number(Int128 numerator, Int128 denominator) : numerator_(numerator), denominator_(denominator) {
  if (denominator <= 0) throw std::invalid_argument("a Number needs a positive denominator");
}

Number Number::approximate(double value) {
  Number number;
  number.denominator_ = 0;
  number.approximation_ = value;
  return number;
}

double Number::to_double() const {
  if (!is_exact()) return approximation_;
  return static_cast<double>(static_cast<long double>(numerator_) / static_cast<long double>(denominator_));
}

std::string Number::to_string() const {
  std::array<char, max_decimal_length> text{};
  return {text.data(), write_decimal(text.data(), *this)};
}

std::partial_ordering operator<=>(const Number& left, const Number& right) {
  if (!left.is_exact() || !right.is_exact()) return left.to_double() <=> right.to_double();
  return compare_fractions(left.numerator_, left.denominator_, right.numerator_, right.denominator_);
}

}  // namespace flowtime
