#include "input/jobs/row_collector.hpp"

#include <fmt/format.h>

#include <cmath>

#include "flowtime/error.hpp"
#include "input/jobs/clocks.hpp"

namespace flowtime::input {
namespace {

bool is_labelled_summary(Cells cells) {
  const auto first =
      std::find_if(cells.begin(), cells.end(), [](const Cell& cell) { return !cell.text.empty(); });
  if (first == cells.end() || first->text.size() < 3 || first->text.size() > 12) return false;
  std::string_view label = first->text;
  if (label.ends_with(':')) label.remove_suffix(1);
  if (!is_letter(label[0]) || !is_letter(label.back())) return false;
  return is_among("total totals sum average avg mean summe gesamt", label) ||
         same_letters(label, "grand total");
}

}  // namespace

RowCollector::RowCollector(Plan& plan, CellReader& cells, const ReadOptions& options, JobTable& table)
    : plan_(plan),
      cells_(cells),
      table_(table),
      rows_(plan, cells, cells.head().omits_keys && options.processors.empty()),
      labels_(plan, cells.head(), table),
      bare_(!plan.is_log && !shows_states(plan) && !plan.processors && !plan.estimate && plan.kept.empty() &&
            plan.conditions.empty()) {
  for (const std::size_t column : plan.kept) table.source.columns.push_back({plan.names[column].written});
  table.timing = rows_.timing();
}

void RowCollector::take(Cells cells, std::size_t line) {
  const TableHead& head = cells_.head();
  const std::string_view first = cells[0].text;
  if (first.starts_with('#') && first.starts_with("# ") && !head.exact_names)
    return table_.skip(commented_out, line);
  if ((first.empty() || !is_digit(first.back())) && is_totals_row(cells, line)) return;
  const JobState state =
      !bare_ && shows_states(plan_) ? state_of(plan_, cells, cells_.style()) : JobState::ended;
  if (state == JobState::never_ran) return table_.skip(never_started, line);
  if (totals_line_ != 0)
    head.fail(totals_line_, "this looks like a row of totals, but jobs follow it; mend, rename or remove it");
  for (Condition& condition : plan_.conditions) {
    if (rows_.passes(condition, cells, line)) continue;
    condition.failed = true;
    return table_.skip(left_out_by_where, line);
  }
  try {
    if (!bare_ || !plain_rows_ || !plain_rows_->take(cells, cells_.style(), table_.numbers))
      take_job(cells, line, state);
  } catch (const Ambiguous&) {
    throw;
  } catch (const BadValue& problem) {
    head.fail(line, fmt::format("a value {}", problem.what()));
  }
  labels_.read(cells, line);
}

bool RowCollector::take_numbers(std::span<const ShortDecimal> numbers) {
  return bare_ && !labels_.has_columns() && plain_rows_ && plain_rows_->take(numbers, table_.numbers);
}

void RowCollector::take_job(Cells cells, std::size_t line, JobState state) {
  const auto job = static_cast<JobIndex>(table_.size());
  const bool timed = state != JobState::running || !lacks_a_cell(plan_.processing, cells);
  const bool repeated_hour =
      timed && cells_.style().zone &&
      settle_repeated_hour(plan_, rows_.timing().units, cells, cells_.style(), mended_);
  if (repeated_hour) cells = mended_.cells;
  if (!timed) cells = with_no_time_yet(cells);
  if (job == 0) rows_.settle_timing(cells, line);
  const Request request = rows_.read_request(cells, line);
  if (!plain_rows_ || !plain_rows_->take(cells, cells_.style(), table_.numbers)) {
    const JobRow row = rows_.read_job(cells, line);
    table_.add(plan_, row, request);
    if (plan_.machines > 0) {
      total_length_ += row.length.approximate();
      ++summed_jobs_;
    }
  }
  table_.add(plan_, request);
  if (state == JobState::running) table_.running.push_back({job, timed, request.processors});
  if (repeated_hour) ++table_.counts.repeated_hours;
  if (job > 0) return;
  table_.timing = rows_.timing();
  plain_rows_ = PlainRows::open(plan_, table_.timing.units, table_.timing.release, table_.numbers.epoch);
}

// As if it ended as it started, until time_running_jobs().
Cells RowCollector::with_no_time_yet(Cells cells) {
  mended_.assign(cells, cells.size(), 0);
  const Column start = only_column(plan_.recorded.start);
  if (const Column end = only_column(plan_.recorded.end); end && start) mended_.cells[*end] = cells[*start];
  mended_.set(plan_.ran, "0");
  mended_.set(plan_.suspended, "0");
  return mended_.cells;
}

// A job may be called "total", so the row must also lack a value, or hold the sum or mean of those above.
bool RowCollector::is_totals_row(Cells cells, std::size_t line) {
  constexpr std::size_t most_skipped = 10;
  const std::size_t jobs = table_.size();
  if (!is_labelled_summary(cells)) return false;
  std::size_t left_out = 0;
  for (const auto& rows : table_.skipped) left_out += rows.reason == commented_out ? 0 : rows.rows;
  if (jobs == 0 && left_out < 2) return false;
  try {
    const long double length = rows_.read_job(cells, line).length.approximate();
    if (jobs + left_out < 2) return false;
    for (; summed_jobs_ < jobs; ++summed_jobs_)
      total_length_ += table_.numbers.processing.approximate(summed_jobs_);
    const auto says = [&](std::string_view words) {
      return std::any_of(cells.begin(), cells.end(),
                         [&](const Cell& cell) { return is_among(words, cell.text); });
    };
    if (says("sum mean avg")) return false;
    const bool is_mean = says("average average:");
    const long double expected = total_length_ / (is_mean ? static_cast<long double>(jobs) : 1);
    // A sum also covers the rows that were skipped.
    const bool covers_more = !is_mean && length > expected && left_out > 0;
    if (!covers_more && std::fabs(length - expected) > (is_mean ? 1e-2L : 1e-9L) * expected) return false;
  } catch (const InputError&) {
    if (totals_line_ != 0 && line > totals_line_ + most_skipped) throw;
  }
  table_.skip("totals", line);
  totals_line_ = line;
  return true;
}

}  // namespace flowtime::input
