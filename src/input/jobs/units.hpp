// The units of a table's times.
#pragma once

#include "input/cells/short_decimal.hpp"
#include "input/jobs/plan.hpp"

namespace flowtime::input {

/// Brings a table's times to one unit: the one that its releases and lengths share, or else seconds. A column
/// that names no unit is taken to be in that one.
class TimeUnits {
 public:
  TimeUnits() = default;
  /// `in_seconds` says that the first job has a date-time or a duration.
  TimeUnits(const Plan& plan, bool in_seconds);

  /// "ms", or empty where the table gives none.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Rational& seconds() const { return seconds_; }

  /// Whether the column's numbers are in another unit.
  [[nodiscard]] bool scales(std::size_t column) const { return scaled_[column] != 0; }

  void convert(Value& value, std::size_t column, std::string_view text) const {
    if (value.kind != Kind::number || scales(column)) convert_slowly(value, column, text);
  }

 private:
  void convert_slowly(Value& value, std::size_t column, std::string_view text) const;

  std::string name_;
  Rational seconds_{1};
  std::vector<Rational> factors_;
  std::vector<char> scaled_;
  std::vector<char> hours_first_;  // Whether 08:30 is hours and minutes.
};

/// How a table writes its times, which its first job shows.
struct Timing {
  TimeUnits units;
  Kind release = Kind::number;
  Kind length = Kind::number;
};

/// The formula's first column with a unit in its name.
const ColumnName* column_with_unit(const Formula& formula, std::span<const ColumnName> names);

/// "s", "ms", "us" or "ns", if the number looks like a recent time since 1970 in that unit; otherwise empty.
std::string_view unit_since_1970(long double time);
/// Whether the number is a date from 2000 to 2050, as a spreadsheet counts days.
inline bool is_a_recent_day(long double number) { return number > 36'526 && number < 55'000; }

/// The formula's value, or nothing where a cell has none. `parse` reads a column's cell. Times are converted
/// if `units` is given and the formula keeps them. Throws only Ambiguous.
template <class Parse>
std::optional<Value> try_evaluate(const Formula& formula, Cells cells, const TimeUnits* units, Parse parse) {
  const bool converts = units != nullptr && formula.keeps_units();
  bool readable = true;
  try {
    const Value result = formula.evaluate([&](std::size_t column) {
      std::optional<Value> loaded = parse(column);
      readable = readable && loaded;
      if (loaded && converts) units->convert(*loaded, column, cells[column].text);
      return loaded.value_or(Value{});
    });
    return readable ? std::optional(result) : std::nullopt;
  } catch (const Ambiguous&) {
    throw;
  } catch (const BadValue&) {
    return std::nullopt;
  }
}

std::optional<Value> peek_slowly(const Formula& formula, Cells cells, const Style& style,
                                 const TimeUnits* units);

/// As try_evaluate(), but it leaves the file's style as it is, and a value that is in doubt is none.
inline std::optional<Value> peek(const Formula& formula, Cells cells, const Style& style,
                                 const TimeUnits* units = nullptr) {
  if (const Column column = formula.only_column();
      column && cells[*column].kind <= Kind::number && (units == nullptr || !units->scales(*column))) {
    if (const ShortDecimal whole = parse_short(cells[*column].text); whole.places == 0)
      return Value{{whole.count}};
  }
  return peek_slowly(formula, cells, style, units);
}

}  // namespace flowtime::input
