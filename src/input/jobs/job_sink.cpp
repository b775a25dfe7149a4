#include "input/jobs/job_sink.hpp"

#include <fmt/format.h>

#include <new>
#include <utility>

#include "flowtime/error.hpp"
#include "input/bytes/limits.hpp"
#include "input/jobs/account.hpp"
#include "input/jobs/clocks.hpp"
#include "input/jobs/machines.hpp"
#include "input/jobs/unit_doubts.hpp"

namespace flowtime::input {

JobSink::JobSink(const ReadOptions& options) : ValueSink(style_of(options)), options_(options) {
  if (options.first == 0U) throw InputError("--first must be at least 1");
  if (!options.unit.empty() && !unit_seconds(options.unit))
    throw InputError(fmt::format("--unit is one of s, ms, us, ns, min and h, not {}", quote(options.unit)));
  check_machine_options(options);
  for (const std::string* text : {&options.id, &options.release, &options.processing, &options.weight,
                                  &options.by, &options.start, &options.end}) {
    option_words_ += ColumnName(*text).key + " ";
  }
}

bool JobSink::knows(const ColumnName& name) const {
  if (has_any_role(name)) return true;
  return std::any_of(name.key.begin(), name.key.end(), [](char letter) { return !is_digit(letter); }) &&
         (name.key.size() > 2 ? option_words_.find(name.key) != std::string::npos
                              : is_among(option_words_, name.key));
}

bool JobSink::accepts(std::span<const std::string> columns) const { return gives_lengths(columns, options_); }

Mender JobSink::mender(std::span<const std::string> columns) const {
  const LogSource* source = source_of({}, parse_names(columns));
  return source == nullptr ? nullptr : source->mender;
}

bool JobSink::wants_list(std::string_view key) const {
  return std::any_of(log_sources().begin(), log_sources().end(),
                     [&](const LogSource* source) { return is_among(source->lists, key); });
}

void JobSink::check_late_key(std::string_view key, std::size_t line) const {
  const Plan& plan = plan_.value();
  const std::vector<ColumnName> late{ColumnName(key)};
  for (const auto& [role, lacks] : {std::pair{Role::release, !plan.release},
                                    {Role::weight, !plan.weight && options_.weight.empty()},
                                    {Role::processors, !plan.processors && plan.needs_processors()},
                                    {Role::estimate, !plan.estimate && plan.needs_estimate}}) {
    if (lacks && !claimants(late, role).empty())
      table_head_.fail(
          line,
          fmt::format("this job has {}, but the first ones have not; give it to the first job", quote(key)));
  }
}

void JobSink::begin(const TableHead& head) {
  if (head.columns.empty()) head.fail("there are no jobs in it");
  table_head_ = head;
  const Plan& plan = plan_.emplace(table_head_, options_);
  for (std::size_t added = table_head_.columns.size(); added < plan.names.size(); ++added)
    table_head_.columns.push_back(plan.names[added].written);
  auto [values, others] = plan.columns();
  start(table_head_, std::move(values), std::move(others));
}

bool JobSink::row(Cells cells, std::size_t line) {
  if (++rows_ > max_rows)
    table_head_.fail(line, fmt::format("more rows than the limit of {}; keep fewer with --first", max_rows));
  if (!table_) return rows_ != options_.first;
  if (rows_ == max_rows / 25 && on_many_rows) on_many_rows();
  Plan& plan = *plan_;
  if (rows_ == 1) {
    look_for_compact_dates(plan, table_head_, cells);
    refuse_serial_date_in_a_sum(plan, table_head_, cells);
  }
  if (!plan.is_log && !plan.compact_dates) return hand_on(cells, line);
  log_row_.assign(cells, plan.names.size(), line);
  if (plan.compact_dates) spell_out_dates(plan, log_row_);
  std::string_view reason_to_skip;
  try {
    reason_to_skip = plan.see(log_row_);
  } catch (const BadValue& problem) {
    table_head_.fail(line, fmt::format("a value {}", problem.what()));
  }
  if (reason_to_skip.empty()) return hand_on(log_row_.cells, line);
  table_->skip(reason_to_skip, line);
  return true;
}

bool JobSink::hand_on(Cells cells, std::size_t line) {
  if (collector_) return ValueSink::row(cells, line);
  const bool has_more_to_show = plan_->recorded.any() || plan_->began || plan_->event;
  if (sample_.add(cells, line) && has_more_to_show && sample_.size() != options_.first) return true;
  return release_sample();
}

bool JobSink::release_sample() {
  const Sample sample = std::exchange(sample_, {});
  review_plan(*plan_, table_head_, sample, options_);
  collector_.emplace(*plan_, static_cast<CellReader&>(*this), options_, *table_);
  for (std::size_t row = 0; row < sample.size(); ++row) {
    if (!ValueSink::row(sample.row(row), sample.line(row))) return false;
  }
  return true;
}

bool JobSink::take(Cells cells, std::size_t line) {
  if (!table_) return true;
  try {
    collector_->take(cells, line);
  } catch (const std::bad_alloc&) {
    // Counting on tells a file that is past the limit from a machine that is too small.
    table_.reset();
    return true;
  }
  return table_->size() != options_.first;
}

bool JobSink::take_numbers(std::span<const ShortDecimal> numbers) {
  if (!table_ || !collector_ || rows_ >= max_rows || table_->size() + 1 == options_.first ||
      !collector_->take_numbers(numbers))
    return false;
  ++rows_;
  return true;
}

Inspection JobSink::finish(bool may_be_empty) {
  if (table_ && !collector_) release_sample();
  require_settled();
  if (!table_) throw std::bad_alloc();
  const Plan& plan = *plan_;
  JobTable table = std::move(*table_);
  table.style = style();
  table.source.name = table_head_.file;
  if (table.size() == 0 && !may_be_empty) {
    table_head_.fail(table.skipped.empty() ? "there is a header, but no jobs under it"
                                           : "no jobs are left: " + skipped_note(table));
  }
  for (std::string& text : layout_notes_) table.source.add_note(NoteKind::other, std::move(text));
  try {
    if (table.size() > 0) check_units(table, plan, table_head_, options_);
    if (plan.may_repeat_jobs) drop_repeated_jobs(table);
    time_running_jobs(table, plan);
    drop_empty_columns(table, plan, options_);
    Inspection inspection = give_account(table, plan, table_head_, options_);
    inspection.jobs = put_on_machines(std::move(table), plan, options_);
    return inspection;
  } catch (const BadValue& problem) {
    table_head_.fail(problem.what());
  }
}

}  // namespace flowtime::input
