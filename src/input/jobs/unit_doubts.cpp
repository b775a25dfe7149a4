#include "input/jobs/unit_doubts.hpp"

#include <fmt/format.h>

#include <cmath>

#include "model/text.hpp"

namespace flowtime::input {
namespace {

std::string_view in_full(std::string_view unit) {
  return unit == "ms" ? "milliseconds" : unit == "us" ? "microseconds" : "nanoseconds";
}

bool is_whole(long double number, long double noise) {
  return std::fabs(number - std::round(number)) <= noise;
}

// The first jobs are evidence enough.
template <class Test>
double share_of_jobs(const JobTable& table, Test test) {
  const std::size_t looked_at = std::min<std::size_t>(table.size(), 1000);
  std::size_t count = 0;
  for (std::size_t job = 0; job < looked_at; ++job) count += test(job) ? 1U : 0U;
  return static_cast<double>(count) / static_cast<double>(looked_at);
}

Column column_without_unit(const Plan& plan, const Formula& formula, Kind kind) {
  return kind == Kind::number && column_with_unit(formula, plan.names) == nullptr ? formula.only_column()
                                                                                  : std::nullopt;
}

// A time of day beside a column of dates would put every job on one day.
void refuse_split_date(const TableHead& head, const Plan& plan) {
  const auto date = column_with_key(plan.names, "date datum fecha arrivaldate releasedate submitdate");
  if (!date || date == plan.release->only_column()) return;
  const std::string& time = plan.release->text();
  const std::string& day = plan.names[*date].written;
  head.ask(Doubt::Kind::release,
           fmt::format("{} has no date, but there is a column {}", quote(time), quote(day)), "--release",
           fmt::format("{} + {}", in_formula(day), in_formula(time)),
           fmt::format(", or --release \"{}\" to leave the date out", printable(time)));
}

void check_release(JobTable& table, const Plan& plan, const TableHead& head, const ReadOptions& options) {
  const Timing& timing = table.timing;
  const auto note = [&](std::string text) { table.source.add_note(NoteKind::units, std::move(text)); };
  const ColumnName* release = column_with_unit(*plan.release, plan.names);
  const ColumnName* length = column_with_unit(plan.processing, plan.names);
  const bool as_written = (release != nullptr && !plan.release->keeps_units()) ||
                          (length != nullptr && !plan.processing.keeps_units());
  if (as_written && !plan.is_log)
    return note("a formula with a number or a quotient takes cells as written, whatever their unit");
  if (timing.release == Kind::duration && options.release.empty()) refuse_split_date(head, plan);
  if (timing.release != Kind::number && timing.length == Kind::number && length == nullptr && !plan.is_log &&
      options.processing.empty()) {
    note(fmt::format("{} names no unit, and is taken to be in s; see --unit", quote(plan.processing.text())));
  }
  if (timing.release != Kind::number || !plan.release->only_column()) return;
  const std::string name = quote(plan.release->text());
  const auto first = static_cast<long double>(table.numbers.epoch);
  if (release == nullptr && length != nullptr && !timing.units.seconds().is_one() && first > 9e8L &&
      first < 4.3e9L) {
    head.ask(Doubt::Kind::unit,
             fmt::format("{} looks like seconds since 1970, but {} is in {}", name, quote(length->written),
                         length->unit),
             "--unit", "s", fmt::format(", or --unit {} if it is in that too", length->unit));
  }
  const std::string_view fine = release == nullptr ? unit_since_1970(first) : "";
  const bool is_fine = !fine.empty() && fine != "s";
  if (is_fine && (length != nullptr || timing.length != Kind::number) &&
      !(timing.units.seconds() / unit_seconds(fine).value_or(Rational{1})).is_one()) {
    head.ask(Doubt::Kind::unit,
             fmt::format("{} looks like {} since 1970, but the lengths are in {}", name, in_full(fine),
                         timing.units.name()),
             "--unit", std::string(fine),
             fmt::format(", or --unit {} if it is in that too", timing.units.name()));
  }
  if (!plan.is_log && (release == nullptr) != (length == nullptr) &&
      (length != nullptr || timing.length == Kind::number)) {
    note(fmt::format("{} names no unit, and is taken to be in {}; see --unit",
                     release == nullptr ? name : quote(plan.processing.text()), timing.units.name()));
  } else if (is_fine) {
    note(
        fmt::format("{} looks like {} since 1970, and the lengths are taken to be in {}; pass --unit {} to "
                    "confirm that, or --unit s if they are in seconds",
                    name, in_full(fine), fine, fine));
  }
}

[[noreturn]] void ask_about_days(const TableHead& head, const ColumnName& name, std::string_view option,
                                 std::string_view what) {
  head.ask(Doubt::Kind::unit,
           fmt::format("{} looks like a spreadsheet's {}, and has lost its format as a date or a time",
                       quote(name.written), what),
           option, in_formula(name.written) + "*86400", " (or *1, to keep it as it is)");
}

// Spreadsheets count in days, which shows once a cell has lost its format.
void refuse_serial_dates(const JobTable& table, const Plan& plan, const TableHead& head, bool has_zone) {
  const Column column = column_without_unit(plan, *plan.release, table.timing.release);
  if (!column) return;
  const auto day = [&](std::size_t job) {
    return static_cast<long double>(table.numbers.epoch) + table.numbers.release.approximate(job);
  };
  const bool dated = head.is_workbook || !plan.command.empty() ||
                     plan.names[*column].has_word("timestamp date datetime submitted created");
  const bool fractions =
      share_of_jobs(table, [&](std::size_t job) { return !is_whole(day(job), 1e-9L); }) > 0;
  // Seconds have few decimals, and days that are whole seconds have endless ones.
  const auto are_whole_in = [&](long double steps, long double tolerance) {
    return share_of_jobs(table, [&](std::size_t job) { return is_whole(day(job) * steps, tolerance); }) == 1;
  };
  if (share_of_jobs(table, [&](std::size_t job) { return is_a_recent_day(day(job)); }) == 1 &&
      (table.timing.length == Kind::duration || has_zone || (dated && fractions) ||
       (are_whole_in(86'400, 1e-3L) && !are_whole_in(1e6L, 1e-3L)))) {
    ask_about_days(head, plan.names[*column], "--release", "days since 1900");
  }
}

// Seconds have few decimals, and days that are whole seconds or microseconds have endless ones.
void refuse_lengths_in_days(const JobTable& table, const Plan& plan, const TableHead& head) {
  const Column column = column_without_unit(plan, plan.processing, table.timing.length);
  if (!column || table.timing.release != Kind::instant || plan.is_log) return;
  const auto share_whole_in = [&](long double steps, long double longest) {
    return share_of_jobs(table, [&](std::size_t job) {
      const bool pooled = plan.machines > 0 && plan.processors && table.source.processors[job] > 0;
      const long double length = table.numbers.processing.approximate(job) /
                                 (pooled ? static_cast<long double>(table.source.processors[job]) : 1);
      return length < longest && is_whole(length * steps, 1e-3L);
    });
  };
  const bool whole_seconds =
      share_whole_in(86'400, 400) == 1 && share_whole_in(head.is_workbook ? 1 : 1e6L, 400) < 1;
  const bool whole_microseconds =
      head.is_workbook && share_whole_in(86'400e6L, 40) == 1 && share_whole_in(1e9L, 40) < 1;
  if (whole_seconds || whole_microseconds) ask_about_days(head, plan.names[*column], "--processing", "days");
}

// A job is stopped at its limit, give or take a little grace.
void refuse_limits_in_minutes(const JobTable& table, const Plan& plan, const TableHead& head) {
  const Column column = column_without_unit(plan, *plan.estimate, Kind::number);
  if (!column || plan.names[*column].key.find("estim") != std::string::npos) return;
  const auto share_above = [&](long double factor) {
    return share_of_jobs(table, [&](std::size_t job) {
      const long double limit = table.numbers.estimate.approximate(job);
      return limit > 0 && table.numbers.processing.approximate(job) > factor * limit;
    });
  };
  if (table.size() < 3 || share_above(2) <= 0.5 || share_above(66) > 0.05) return;
  const std::string& name = plan.names[*column].written;
  head.ask(
      Doubt::Kind::unit,
      fmt::format("most jobs ran for far longer than their {}, but not if it is in minutes", quote(name)),
      "--estimate", in_formula(name) + "*60", " (or *1, to keep it as it is)");
}

}  // namespace

void refuse_serial_date_in_a_sum(const Plan& plan, const TableHead& head, Cells first_row) {
  if (!plan.release || plan.is_log) return;
  const std::span<const Formula::Step> steps = plan.release->steps();
  const std::vector<std::size_t> columns = plan.release->columns();
  if (steps.size() != 3 || steps[2].operation != Formula::Operation::add || columns.size() != 2) return;
  const auto value_in = [&](std::size_t column) {
    Style style{.mark = first_row[column].text.find(',') == 1 ? Style::Mark::comma : Style::Mark::point,
                .order = Style::Order::day_first};
    return parse_optional(first_row[column], style).value_or(Value{});
  };
  for (const auto& [date, time] : {std::pair{columns[0], columns[1]}, {columns[1], columns[0]}}) {
    const Value day = value_in(date);
    const Value clock = value_in(time);
    if (day.kind != Kind::number || !is_a_recent_day(day.amount.approximate()) ||
        !plan.names[date].unit.empty() || !plan.names[date].has_word("date day datum fecha"))
      continue;
    const bool in_days =
        clock.kind == Kind::number && clock.amount.floor() == 0 && plan.names[time].unit.empty();
    head.ask(Doubt::Kind::unit,
             fmt::format("{} looks like a spreadsheet's days since 1900, and has lost its format as a date",
                         quote(plan.names[date].written)),
             "--release",
             fmt::format("{}*86400 + {}{}", in_formula(plan.names[date].written),
                         in_formula(plan.names[time].written), in_days ? "*86400" : ""),
             " (or *1, to keep it as it is)");
  }
}

void check_units(JobTable& table, const Plan& plan, const TableHead& head, const ReadOptions& options) {
  if (plan.release) {
    check_release(table, plan, head, options);
    refuse_serial_dates(table, plan, head, !options.timezone.empty());
  }
  refuse_lengths_in_days(table, plan, head);
  // A time limit may be in minutes. A predictor's estimates may well be that short.
  const bool are_limits = plan.processor_use == ProcessorUse::held && options.overruns != Overruns::extend;
  if (plan.estimate && are_limits && table.timing.units.seconds().is_one())
    refuse_limits_in_minutes(table, plan, head);
}

}  // namespace flowtime::input
