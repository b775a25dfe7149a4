#pragma once

#include <compare>
#include <cstdint>
#include <string>

namespace flowtime {

__extension__ using Int128 = __int128;

/// An integer with a unit, so that a time cannot stand in for a weight.
template <class Unit, class Integer>
struct Measure {
  Integer value = 0;

  constexpr Measure() = default;
  constexpr explicit Measure(Integer count) : value(count) {}

  constexpr Measure& operator+=(Measure other) {
    value += other.value;
    return *this;
  }
  constexpr Measure& operator-=(Measure other) {
    value -= other.value;
    return *this;
  }
  friend constexpr Measure operator+(Measure left, Measure right) { return left += right; }
  friend constexpr Measure operator-(Measure left, Measure right) { return left -= right; }
  friend constexpr auto operator<=>(const Measure&, const Measure&) = default;
};

using Time = Measure<struct TimeUnit, std::int64_t>;      ///< In ticks of the jobs' Grid.
using Weight = Measure<struct WeightUnit, std::int64_t>;  ///< In weight steps of the jobs' Grid.
using Cost = Measure<struct CostUnit, Int128>;            ///< Weight x time.

constexpr Cost operator*(Weight weight, Time time) { return Cost{Int128{weight.value} * time.value}; }

/// A value in the input's own units: an exact fraction, or a double where none exists (a p-th root).
class Number {
 public:
  Number() = default;
  /// The denominator is positive and at most 10^37.
  explicit Number(Int128 numerator, Int128 denominator = 1);
  static Number approximate(double value);

  [[nodiscard]] bool is_exact() const { return denominator_ != 0; }
  /// For exact values only, and not always in lowest terms.
  [[nodiscard]] Int128 numerator() const { return numerator_; }
  [[nodiscard]] Int128 denominator() const { return denominator_; }
  [[nodiscard]] double to_double() const;
  /// A JSON number. Exact where the decimal ends; otherwise cut towards zero, well past the denominator's
  /// precision, so that a printed lower bound is still one.
  [[nodiscard]] std::string to_string() const;

  friend std::partial_ordering operator<=>(const Number& left, const Number& right);
  friend bool operator==(const Number& left, const Number& right) { return std::is_eq(left <=> right); }

 private:
  Int128 numerator_ = 0;
  Int128 denominator_ = 1;
  double approximation_ = 0;
};

}  // namespace flowtime
