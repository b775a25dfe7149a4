#include "input/sources/slurm_rows.hpp"

namespace flowtime::input {

SacctSteps::SacctSteps(Meaning& meaning, const TableHead& head, bool sure)
    : head_(head),
      id_(meaning.column("jobid jobidraw")),
      name_(meaning.column("jobname")),
      submit_(meaning.column("submit")),
      start_(meaning.column("start")),
      end_(meaning.column("end")),
      sure_(sure) {}

std::string_view SacctSteps::reason_to_skip(LogRow& row) {
  if (!id_ && is_among("batch extern", row[name_]) && (row[name_] == "extern" || row[start_] == job_start_)) {
    head_.fail(row.line,
               "this is a job's step, and without JobID not all steps can be told from jobs; add JobID to "
               "sacct's --format, or run it with --allocations");
  }
  // 7.0 is a job's id that pandas saved, if no plain id came before: a step's job would have had one.
  saw_plain_id_ = saw_plain_id_ || row[id_].find('.') == std::string_view::npos;
  if (!saw_plain_id_) row.drop_point_zero(id_);
  const std::string_view id = row[id_];
  const auto is_of_a_job = [](char letter) { return is_digit(letter) || letter == '_' || letter == '+'; };
  const auto mark = static_cast<std::size_t>(std::ranges::find_if_not(id, is_of_a_job) - id.begin());
  const std::string_view rest = mark == 0 ? "" : id.substr(mark);
  if (rest.starts_with('[')) return never_started;
  if (mark == id.size() && id.ends_with('+'))
    head_.fail(row.line, *id_, {id}, "was cut short, so steps look like jobs; run sacct with --parsable2");
  const bool follows_job = mark > 0 && id.substr(0, mark) == job_;
  if (rest.starts_with('.')) {
    const bool numbered = rest.size() > 1 && is_digit(rest[1]);
    if (numbered ? sure_ || follows_job
                 : rest.ends_with('+') || is_among(".batch .extern .interactive .TBD", rest))
      return "job steps";
  }
  // A spreadsheet saves 7.0 as 7. A step is submitted as it starts, which is while its job runs.
  if (follows_job && rest.empty() && start_ && row[submit_] == row[start_] && starts_in_job(row))
    return "job steps";
  job_ = id;
  job_submit_ = row[submit_];
  job_start_ = row[start_];
  job_end_ = row[end_];
  return "";
}

bool SacctSteps::starts_in_job(const LogRow& row) const {
  if (row[submit_] == job_submit_ && (is_unset(job_end_) || is_unset(row[end_])))
    return false;  // The job again.
  if (row[start_] == job_start_) return true;
  Style style{.order = Style::Order::day_first};
  const auto start = parse_optional({row[start_]}, style);
  const auto end = parse_optional({job_end_}, style);
  return start && end && (start->amount - end->amount).numerator < 0;
}

SacctResizes::SacctResizes(Meaning& meaning)
    : id_(meaning.column("jobid jobidraw")),
      submit_(meaning.column("submit timesubmission")),
      start_(meaning.column("start timestart")),
      elapsed_(meaning.column("elapsed timeelapsed")),
      elapsed_raw_(meaning.column("elapsedraw")) {}

void SacctResizes::mend(LogRow& row, std::string_view state) {
  // With no state to go by, any row may go on in the next, which is where sacct lists it.
  const bool goes_on = state == "RESIZING" || state.empty();
  if ((!goes_on && resized_.empty()) || !id_ || !submit_ || !start_) return;
  if (state.empty() && row[id_] != last_id_) {
    last_id_ = row[id_];
    last_start_ = row[start_];
    last_elapsed_ = row[elapsed_ ? elapsed_ : elapsed_raw_];
    resized_.clear();
    return;
  }
  Style style;
  if (state.empty() && resized_.empty())
    resized_[last_id_] = {last_start_,
                          parse_optional({last_elapsed_}, style).value_or(Value{}).amount.floor()};
  const auto elapsed = parse_optional({row[elapsed_ ? elapsed_ : elapsed_raw_]}, style);
  const Resized now{std::string(row[start_]), elapsed.value_or(Value{}).amount.floor()};
  const std::string id(row[id_]);
  const auto earlier = resized_.find(id);
  // A dump that overlaps another lists the first row again.
  if (earlier != resized_.end() && earlier->second.start == now.start &&
      (!goes_on || !elapsed || now.elapsed > earlier->second.elapsed) &&
      (!state.empty() || row[submit_] > row[start_])) {
    row.set(start_, row[submit_], row.cells[*submit_].kind);
    const auto rest = static_cast<std::int64_t>(std::max<Int128>(now.elapsed - earlier->second.elapsed, 0));
    for (const Column column : {elapsed_, elapsed_raw_}) row.set(column, std::to_string(rest));
  }
  if (goes_on) {
    resized_[id] = now;
  } else {
    resized_.erase(id);
  }
}

}  // namespace flowtime::input
