#pragma once

#include <optional>
#include <stdexcept>

#include "flowtime/numbers.hpp"
#include "model/decimal.hpp"

namespace flowtime::input {

/// What is wrong with a value, as words that follow it: "is negative". The caller adds where it stands.
class BadValue : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

constexpr int max_digits = 37;

inline bool is_small(Int128 value) { return value == static_cast<std::int64_t>(value); }
inline long double widened(Int128 value) {
  return is_small(value) ? static_cast<long double>(static_cast<std::int64_t>(value))
                         : static_cast<long double>(value);
}

Int128 gcd(Int128 left, Int128 right);
/// Empty where the product's size is above 10^37.
std::optional<Int128> checked_product(Int128 left, Int128 right);

/// A fraction, not always in lowest terms, whose parts stay within 10^37. Arithmetic is exact while the
/// result fits, and has the precision of a long double after that. It throws BadValue for a division by 0 or
/// a result above 10^37.
struct Rational {
  Int128 numerator = 0;
  Int128 denominator = 1;
  bool rounded = false;

  static Rational near(long double value);

  [[nodiscard]] long double approximate() const {
    return denominator == 1 ? widened(numerator) : widened(numerator) / widened(denominator);
  }
  [[nodiscard]] Rational reduced() const;
  [[nodiscard]] Int128 floor() const;
  [[nodiscard]] bool is_one() const { return numerator == denominator; }
};

inline Rational operator-(const Rational& value) {
  return {-value.numerator, value.denominator, value.rounded};
}
Rational general_sum(const Rational& left, const Rational& right);
Rational general_product(const Rational& left, const Rational& right);

// Every row of a log comes here, nearly always with small whole numbers.
inline Rational operator+(const Rational& left, const Rational& right) {
  if (left.denominator != right.denominator || !is_small(left.numerator) || !is_small(right.numerator))
    return general_sum(left, right);
  return {left.numerator + right.numerator, left.denominator, left.rounded || right.rounded};
}
inline Rational operator*(const Rational& left, const Rational& right) {
  // Two factors of 60 bits stay within the limit.
  if (((left.numerator | right.numerator | left.denominator | right.denominator) >> 60) != 0)
    return general_product(left, right);
  const auto product = [](Int128 one, Int128 other) {
    return Int128{static_cast<std::int64_t>(one)} * static_cast<std::int64_t>(other);
  };
  return {product(left.numerator, right.numerator), product(left.denominator, right.denominator),
          left.rounded || right.rounded};
}
Rational operator/(const Rational& left, const Rational& right);
inline Rational operator-(const Rational& left, const Rational& right) { return left + -right; }

}  // namespace flowtime::input
