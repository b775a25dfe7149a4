#include "input/jobs/clocks.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "input/cells/short_decimal.hpp"
#include "model/text.hpp"

namespace flowtime::input {
namespace {

std::array<Column, 3> clock_columns(const Plan& plan) {
  return {only_column(plan.release), only_column(plan.recorded.start), only_column(plan.recorded.end)};
}

// A whole number's digits, also where it was saved as 7.0, 7,000 or 7e3.
std::string digits_of(std::string_view text) {
  if (all_digits(text)) return std::string(text);
  for (const Style::Mark mark : {Style::Mark::point, Style::Mark::comma}) {
    Style style{.mark = mark, .order = Style::Order::day_first};
    const std::optional<Value> value = parse_optional({text}, style);
    if (value && value->kind == Kind::number && value->amount.reduced().denominator == 1)
      return fmt::format("{}", value->amount.floor());
  }
  return {};
}

// A spreadsheet shows 20240131235959 as 2.02401E+13, and saves what it shows.
bool is_date_cut_short(std::string_view text) {
  const std::string digits = digits_of(text);
  const std::size_t shown = text.find_first_of("eE") - 1;
  return (digits.size() == 12 || digits.size() == 14) && shown >= 6 && shown < 9 && digits > "1970" &&
         digits < "21" && digits.substr(4, 2) >= "01" && digits.substr(4, 2) <= "12";
}

// 20240131235959, 202401312359 or 20240131 in ISO 8601's full form, if it is such a date.
std::string spelled_out(std::string_view number) {
  const std::string digits = digits_of(number);
  if ((digits.size() != 8 && digits.size() != 12 && digits.size() != 14) || digits < "1970" || digits > "21")
    return {};
  const std::string full = fmt::format("{:0<14}", digits);
  const auto part = [&](std::size_t at, std::size_t size = 2) {
    return std::string_view(full).substr(at, size);
  };
  const std::string text =
      fmt::format("{}-{}-{}T{}:{}:{}", part(0, 4), part(4), part(6), part(8), part(10), part(12));
  return parse_short_date_time(text, 0).valid() ? text : std::string();
}

}  // namespace

// Eight digits could well be seconds, so their column's name must say date.
void look_for_compact_dates(Plan& plan, const TableHead& head, Cells first_row) {
  const Column release = only_column(plan.release);
  if (!release || *release >= first_row.size() || !plan.names[*release].unit.empty()) return;
  const std::string_view text = first_row[*release].text;
  const std::string name = in_formula(plan.names[*release].written);
  if (is_date_cut_short(text)) {
    head.fail(
        fmt::format("{} in column {} looks like a date such as 20240131235959 that has lost its last digits; "
                    "save the column as text, or pass --release \"{}*1\" if it is a number",
                    quote(text), quote(plan.names[*release].written), printable(name)));
  }
  if (spelled_out(text).empty() ||
      (digits_of(text).size() < 12 && !plan.names[*release].has_word("date day")))
    return;
  plan.compact_dates = true;
  plan.note(NoteKind::units,
            fmt::format("{} is read as a date-time; if it is a number, pass --release \"{}*1\"", text,
                        printable(name)));
}

void spell_out_dates(const Plan& plan, LogRow& row) {
  std::vector<std::size_t> columns =
      plan.processing.only_column() ? std::vector<std::size_t>{} : plan.processing.columns();
  for (const Column column : clock_columns(plan)) {
    if (column) columns.push_back(*column);
  }
  for (const std::size_t column : columns) {
    if (const std::string text = spelled_out(row[column]); !text.empty()) row.set(column, text);
  }
}

bool settle_repeated_hour(const Plan& plan, const TimeUnits& units, Cells cells, const Style& style,
                          LogRow& settled) {
  const std::array<Column, 3> columns = clock_columns(plan);
  std::array<std::array<std::optional<Value>, 3>, 2> readings;
  Style own = style;
  own.saw_repeated_time = false;
  try {
    for (const bool later : {false, true}) {
      own.takes_later = later;
      for (std::size_t part = 0; part < 3; ++part) {
        if (const Column column = columns[part])
          readings[later ? 1 : 0][part] = parse_optional(cells[*column], own);
      }
      if (!own.saw_repeated_time) return false;
    }
  } catch (const Ambiguous&) {
    return false;
  }
  const auto ran = plan.processing.only_column() ? peek(plan.processing, cells, style, &units) : std::nullopt;
  const auto reading = [&](unsigned choice, std::size_t part) { return readings[choice >> part & 1][part]; };
  const auto faults = [&](unsigned choice) {
    const auto between = [&](std::size_t from, std::size_t to) {
      const auto first = reading(choice, from);
      const auto second = reading(choice, to);
      return first && second ? (second->amount - first->amount).approximate() : NAN;
    };
    const bool disagrees = ran && std::fabs(between(1, 2) - ran->amount.approximate()) > 60;
    return 2 * (int{between(0, 1) < 0} + int{between(1, 2) < 0} + int{between(0, 2) < 0}) + int{disagrees};
  };
  unsigned best = 0;
  for (unsigned choice = 1; choice < 8; ++choice) best = faults(choice) < faults(best) ? choice : best;
  settled.assign(cells, cells.size(), 0);
  for (std::size_t part = 0; part < 3; ++part) {
    const auto time = reading(best, part);
    if (time && time->kind == Kind::instant)
      settled.set(columns[part], fmt::format("{}e-9", (time->amount * Rational{1'000'000'000}).floor()),
                  Kind::instant);
  }
  return true;
}

std::optional<Value> date_plus_time(const Formula& formula, const TimeUnits& units, Cells cells,
                                    const Style& style) {
  const std::span<const Formula::Step> steps = formula.steps();
  if (steps.size() != 3 || steps[2].operation != Formula::Operation::add) return std::nullopt;
  Style no_zone = style;
  no_zone.zone = nullptr;
  const auto is_bare_date = [&](const Formula::Step& step) {
    const Cell& cell = cells[step.column];
    if (cell.kind == Kind::instant || cell.text.find(':') != cell.text.npos) return false;
    const auto date = parse_optional(cell, no_zone);
    return date && date->kind == Kind::instant && date->amount.floor() % 86'400 == 0;
  };
  if (!formula.keeps_units() || std::ranges::none_of(steps.first(2), is_bare_date)) return std::nullopt;
  const auto wall_clock = peek(formula, cells, no_zone, &units);
  if (!wall_clock) return std::nullopt;
  Style own = style;
  return Value{from_wall_clock(wall_clock->amount, own), Kind::instant};
}

}  // namespace flowtime::input
