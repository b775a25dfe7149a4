#include "input/jobs/row_state.hpp"

#include "input/jobs/units.hpp"

namespace flowtime::input {
namespace {

constexpr std::string_view waiting_states =
    "pending pd pend queued held waiting rejected skipped manual blocked created scheduled not_run "
    "upstream_failed";
constexpr std::string_view running_states = "running run r active executing suspended in_progress";
// The numbers are those of Slurm's job table.
constexpr std::string_view ended_states = "completed done exit failed timeout cancelled 3 4 5 6";
constexpr Int128 year_1973 = 100'000'000;

// MySQL's unset date is all zeros, and that of Go and .NET is the first day of the year 1.
bool is_unknown_time(std::string_view text) {
  return is_unset(text) || text.starts_with("0000-00-00") || text.starts_with("0001-01-01") ||
         (text[0] == '-' && is_among("-1 -1.0", text));
}

bool is_unknown_time(const Formula& time, Cells cells) {
  const Column column = time.only_column();
  return column ? is_unknown_time(cells[*column].text) : lacks_a_cell(time, cells);
}

bool is_zero(const Cell& cell) {
  if (!cell.text.starts_with('0')) return false;
  const std::size_t mantissa = std::min(cell.text.find_first_not_of("0.,"), cell.text.size());
  const bool has_exponent = mantissa < cell.text.size() && lower(cell.text[mantissa]) == 'e';
  const std::string_view digits = has_exponent ? cell.text.substr(0, mantissa) : cell.text;
  return digits.find_first_of("123456789") == digits.npos;
}

// Every row's start and end come here, so recent ISO dates and plain numbers leave at once.
bool may_be_before_1971(std::string_view text) {
  const bool is_recent_iso_date = text.size() > 4 && text.starts_with("20") && text[4] == '-';
  if (is_recent_iso_date || parse_short(text).valid()) return false;
  for (std::size_t at = 0; at + 4 <= text.size(); ++at) {
    if (text[at] != '1' || text[at + 1] < '8') continue;
    const std::string_view year = text.substr(at, 4);
    if (year == "1970" || year == "1969" || year == "1900" || year == "1899") return true;
  }
  return text.starts_with('-');
}

// A field that was never filled in is 0, which as a date shows in some zone's time, or is a spreadsheet's
// first day. `other` is a time of the same job that it cannot precede.
bool was_left_at_zero(const Formula& time, const Formula& other, Cells cells, const Style& style) {
  const Column column = time.only_column();
  if (!column) return false;
  const Cell& cell = cells[*column];
  if (!is_zero(cell) && !may_be_before_1971(cell.text)) return false;
  const auto own = peek(time, cells, style);
  const auto others = peek(other, cells, style);
  if (!own || !others) return false;
  if (own->kind != Kind::instant) return own->amount.numerator == 0 && others->amount.numerator > 0;
  return own->amount.floor() < 86'400 && others->amount.floor() > year_1973;
}

template <class Test>
bool any_state(const Plan& plan, Cells cells, Test test) {
  return std::any_of(plan.states.begin(), plan.states.end(), [&](std::size_t column) {
    return !cells[column].text.empty() && test(cells[column].text);
  });
}

bool has_state(const Plan& plan, Cells cells, std::string_view states) {
  return any_state(plan, cells, [&](std::string_view state) { return is_among(states, state); });
}

bool lengths_use_start(const Plan& plan) {
  const std::vector<std::size_t> columns = plan.processing.columns();
  return plan.began && std::ranges::find_first_of(columns, plan.began->columns()) != columns.end();
}

bool start_was_left_at_zero(const Plan& plan, Cells cells, const Style& style, bool has_run_time) {
  if (!plan.began || !plan.release) return false;
  // With no release of its own, only an end that counts from 1970 can show it.
  const Formula& later = plan.released_at_start ? plan.processing : *plan.release;
  if (!was_left_at_zero(*plan.began, later, cells, style)) return false;
  if (peek(later, cells, style).value_or(Value{}).amount.floor() > year_1973) return true;
  return !plan.released_at_start && (!has_run_time || plan.is_log || lengths_use_start(plan));
}

bool never_ran(const Plan& plan, Cells cells, const Style& style) {
  const RecordedTimes& recorded = plan.recorded;
  const Column start = only_column(recorded.start);
  const Column end = only_column(recorded.end);
  const bool no_start = plan.began && is_unknown_time(*plan.began, cells);
  const bool no_length = plan.ran ? is_unknown_time(cells[*plan.ran].text)
                                  : lacks_a_cell(plan.processing, cells) || (no_start && plan.is_log);
  const bool zero =
      plan.ran ? is_zero(cells[*plan.ran]) : start && end && cells[*start].text == cells[*end].text;
  if (plan.began && any_state(plan, cells, [](auto state) { return same_letters(state, "skipped"); }))
    return true;
  if (no_start || no_length || zero) {
    if (no_start && (no_length || zero || plan.released_at_start || lengths_use_start(plan))) return true;
    // Beside a run time of 0, a wait that is not known is no more than that.
    if (!plan.began && recorded.wait && no_length && is_unknown_time(*recorded.wait, cells)) return true;
    if (zero && plan.began && plan.release && lacks_a_cell(*plan.release, cells)) return true;
    if (has_state(plan, cells, waiting_states)) return true;
    const bool cancelled = any_state(plan, cells, [](std::string_view state) {
      return same_letters(state.substr(0, 6), "cancel") || same_letters(state, "ca");
    });
    if (cancelled && (zero || no_start || !plan.began)) return true;
  }
  return !no_start && start_was_left_at_zero(plan, cells, style, plan.ran && !no_length && !zero);
}

}  // namespace

bool lacks_an_end(const Plan& plan, Cells cells, const Style& style) {
  const RecordedTimes& recorded = plan.recorded;
  return recorded.end && (is_unknown_time(*recorded.end, cells) ||
                          (recorded.start && was_left_at_zero(*recorded.end, *recorded.start, cells, style)));
}

// In a plain table, a blank end alone may be a mistake.
JobState state_of(const Plan& plan, Cells cells, const Style& style) {
  if (never_ran(plan, cells, style)) return JobState::never_ran;
  const bool may_run = plan.is_log || !plan.states.empty();
  if (!may_run || !plan.recorded.start || !lacks_an_end(plan, cells, style) ||
      is_unknown_time(*plan.recorded.start, cells))
    return JobState::ended;
  return has_state(plan, cells, running_states) || (plan.is_log && !has_state(plan, cells, ended_states))
             ? JobState::running
             : JobState::ended;
}

}  // namespace flowtime::input
