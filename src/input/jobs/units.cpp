#include "input/jobs/units.hpp"

#include <array>
#include <cmath>

namespace flowtime::input {

namespace {

// A spreadsheet counts days in a double, so its two hours are 0.08333333333333333, good to a microsecond.
// A date is saved with 15 digits, and so is good to about five.
Rational without_noise(const Rational& seconds, std::string_view days) {
  constexpr std::size_t digits_of_a_double = 15;
  const Int128 milliseconds = (seconds * Rational{1000} + Rational{1, 2}).floor();
  const Rational whole = Rational{milliseconds, 1000}.reduced();
  const long double noise = std::max(1e-6L, 2e-15L * seconds.approximate());
  const bool is_noise =
      days.size() >= digits_of_a_double && std::fabs((seconds - whole).approximate()) < noise;
  return is_noise && milliseconds != 0 ? whole : seconds;
}

}  // namespace

TimeUnits::TimeUnits(const Plan& plan, bool in_seconds) {
  for (const Formula* formula : {plan.release ? &*plan.release : nullptr, &plan.processing}) {
    if (formula == nullptr || !formula->keeps_units()) continue;
    for (const std::size_t column : formula->columns()) {
      const ColumnName& name = plan.names[column];
      if (name.unit.empty()) continue;
      in_seconds = in_seconds || (!name_.empty() && !(name.seconds / seconds_).is_one());
      name_ = name.unit;
      seconds_ = name.seconds;
    }
  }
  if (name_.empty() && !plan.unit.empty()) {
    name_ = plan.unit;
    seconds_ = unit_seconds(name_).value_or(Rational{1});
  }
  if (in_seconds || plan.is_log) {
    name_ = std::string("s");
    seconds_ = Rational{1};
  }
  for (const ColumnName& name : plan.names) {
    factors_.push_back(name.unit.empty() ? Rational{1} : (name.seconds / seconds_).reduced());
    scaled_.push_back(factors_.back().is_one() ? 0 : 1);
    hours_first_.push_back(name.hours_and_minutes || name.seconds.numerator == 3600 ? 1 : 0);
  }
}

void TimeUnits::convert_slowly(Value& value, std::size_t column, std::string_view text) const {
  if (value.kind == Kind::number) {
    value.amount = value.amount * factors_[column];
    if ((factors_[column] / Rational{86'400}).is_one()) value.amount = without_noise(value.amount, text);
    return;
  }
  if (hours_first_[column] != 0 && value.kind == Kind::duration &&
      std::count(text.begin(), text.end(), ':') == 1 &&
      text.find_first_not_of("0123456789:") == std::string_view::npos) {
    value.amount = value.amount * Rational{60};
  }
  if (!seconds_.is_one()) value.amount = value.amount / seconds_;
}

const ColumnName* column_with_unit(const Formula& formula, std::span<const ColumnName> names) {
  for (const std::size_t column : formula.columns()) {
    if (!names[column].unit.empty()) return &names[column];
  }
  return nullptr;
}

std::string_view unit_since_1970(long double time) {
  for (const std::string_view unit : std::array{"s", "ms", "us", "ns"}) {
    if (time > 1.2e9L && time < 2.2e9L) return unit;  // From 2008 to 2039.
    time /= 1000;
  }
  return {};
}

std::optional<Value> peek_slowly(const Formula& formula, Cells cells, const Style& style,
                                 const TimeUnits* units) {
  Style own = style;
  try {
    return try_evaluate(formula, cells, units,
                        [&](std::size_t column) { return parse_optional(cells[column], own); });
  } catch (const Ambiguous&) {
    return std::nullopt;
  }
}

}  // namespace flowtime::input
