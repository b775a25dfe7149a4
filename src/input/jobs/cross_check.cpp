#include "input/jobs/cross_check.hpp"

#include <fmt/format.h>

#include "input/jobs/logged_times.hpp"
#include "input/jobs/units.hpp"
#include "model/text.hpp"

namespace flowtime::input {
namespace {

using Sides = Relation::Sides;

// Only the jobs that waited can show it.
bool length_includes_wait(LoggedTimes& times) {
  if (!times.release) return false;
  const Relation stay{&times.end, &times.release, {&times.length}};
  const auto shows = [&](const std::optional<Relation::Units>& units) {
    std::vector<Sides> waited = stay.sides(units);
    std::erase_if(waited, [&](const Sides& job) {
      const auto at = [&](const TimeSeries& clock) { return clock.values[job.job] * clock.seconds(); };
      const double share_waited = (at(times.start) - at(times.release)) / (at(times.end) - at(times.release));
      return !(share_waited * job.span > 2 * job.tolerance);
    });
    return most(waited, [](const Sides& job) { return job.agree(); });
  };
  return shows(std::nullopt) || std::ranges::any_of(stay.remedies(times.usual_unit), shows);
}

// Jobs that take turns on a machine run for less than end - start, but together they keep it busy.
bool may_have_paused(LoggedTimes& times) {
  const std::vector<Sides> jobs = times.run().sides();
  if (most(jobs, [](const Sides& job) { return job.sum > job.span + job.tolerance; })) return false;
  if (most(jobs, [](const Sides& job) { return 2 * job.sum >= job.span; })) return true;
  std::vector<std::pair<double, double>> stays;
  double work = 0;
  for (const Sides& job : jobs) {
    const double start = times.start.values[job.job] * times.start.seconds();
    stays.emplace_back(start, start + job.span);
    work += job.sum;
  }
  std::sort(stays.begin(), stays.end());
  double occupied = 0;
  double until = -HUGE_VAL;
  for (const auto& [start, end] : stays) {
    occupied += std::max(0.0, end - std::max(start, until));
    until = std::max(until, end);
  }
  return 2 * work >= occupied;
}

void choose_among_rivals(Plan& plan, const TableHead& head, const SampledJobs& jobs) {
  const ColumnChooser chooser(head, plan.names);
  std::vector<std::size_t> exact;
  std::vector<std::size_t> in_other_units;
  for (const std::size_t rival : plan.rival_lengths) {
    plan.processing = chooser.of(rival);
    LoggedTimes times(plan, jobs);
    if (!times.end || times.run().sides().empty() || length_includes_wait(times)) continue;
    const bool holds = times.run().holds();
    if (times.reconcile(times.run())) (holds ? exact : in_other_units).push_back(rival);
  }
  const std::vector<std::size_t>& best = exact.empty() ? in_other_units : exact;
  if (best.empty()) chooser.refuse_rivals(plan.rival_lengths, "--processing");
  plan.ran = best[0];
  plan.processing = chooser.of(best[0]);
  plan.note(NoteKind::columns,
            fmt::format("{} is taken as the run time, since it agrees with the start and end",
                        printable(plan.processing.text())));
}

// `trusted` says that the user or the log's source chose the lengths, so only their unit can be wrong.
void check_run_time(Plan& plan, const TableHead& head, LoggedTimes& times, bool trusted) {
  const Formula span = time_between(*plan.recorded.start, *plan.recorded.end, plan.recorded.suspended);
  const std::string name = printable(plan.processing.text());
  if (!trusted && length_includes_wait(times)) {
    plan.note(NoteKind::columns, fmt::format("{} includes the wait, so the run time is {}; see --processing",
                                             name, printable(span.text())));
    plan.processing = span;
    plan.ran.reset();
    times.length = {};
    return;
  }
  if (times.reconcile(times.run()) || trusted) return;
  const std::string problem = fmt::format("{} disagrees with {} for most jobs", name, printable(span.text()));
  const std::vector<Relation::Units> remedies = times.run().remedies(times.usual_unit);
  if (remedies.size() > 1) {
    head.ask(Doubt::Kind::unit, problem + ", and several pairs of units would explain it", "--processing",
             span.text(), ", or give the unit of either with --unit");
  }
  if (!may_have_paused(times)) {
    head.ask(Doubt::Kind::run_time, problem + ", in any unit", "--processing", span.text(),
             fmt::format(" if that is the run time, or --processing \"{}\" if this is", name));
  }
  plan.note(NoteKind::record,
            fmt::format("{}, which are taken to have been paused; if not, pass --processing \"{}\"", problem,
                        printable(span.text())));
}

// With no start, a run time can still be seen to be longer than the job's whole stay.
void check_stay(const Plan& plan, const TableHead& head, const Relation& stay) {
  if (!most(stay.sides(), [](const Sides& job) { return job.sum > job.span + job.tolerance; })) return;
  head.ask(Doubt::Kind::run_time,
           fmt::format("{} is longer than the time from release to end for most jobs",
                       printable(plan.processing.text())),
           "--processing", plan.processing.text(), " if that is right, or else give its unit with --unit");
}

// A wait may count pauses too, so only one that is shorter than start - release contradicts them.
void check_wait(Plan& plan, const TableHead& head, LoggedTimes& times, bool release_is_given) {
  const Relation queueing{&times.start, &times.release, {&times.wait}};
  const bool agrees = times.reconcile(queueing);
  const std::vector<Sides> jobs = queueing.sides();
  const auto is_shorter = [](const Sides& job) { return job.sum < job.span - job.tolerance; };
  if (release_is_given || std::none_of(jobs.begin(), jobs.end(), is_shorter)) return;
  const Formula queued = Formula::difference(*plan.recorded.start, *plan.recorded.wait);
  const std::string wait = printable(plan.recorded.wait->text());
  const std::string release = printable(plan.release->text());
  // A job is often created long before it may run, as in a pipeline's later stages.
  const bool created = ColumnName(plan.release->text()).key.find("creat") != std::string::npos;
  if (created && (agrees || plan.names[*only_column(plan.recorded.wait)].has_word("queue queued"))) {
    plan.note(NoteKind::columns,
              fmt::format("{} shows that jobs joined the queue after {}, so the release is {}; see --release",
                          wait, release, printable(queued.text())));
    plan.release = ColumnChooser(head, plan.names).given(queued.text(), "--release");
    times.release = {};
  } else if (most(jobs, is_shorter)) {
    plan.note(NoteKind::record,
              fmt::format("{} is less than the time from {} to the start for most jobs; if they were not yet "
                          "in the queue, pass --release \"{}\"",
                          wait, release, printable(queued.text())));
  }
}

// A formula such as submit/1000 converts the release by hand. The other times get the same arithmetic where
// that brings the starts, or else the ends, closer after the releases.
void convert_like_release(Plan& plan, const SampledJobs& jobs, LoggedTimes& times, bool length_is_given) {
  RecordedTimes& recorded = plan.recorded;
  const auto convert = [&](std::optional<Formula>& time, TimeSeries& series) {
    if (!series.numbers) return;
    time = plan.release->with_column(*series.numbers, plan.names[*series.numbers].written);
    series = {};
  };
  const TimeSeries& clock = times.start ? times.start : times.end;
  if (clock.numbers) {
    const TimeSeries converted = jobs.series(plan.release->with_column(*clock.numbers, ""), times.usual_unit);
    if (!(typical_gap(converted, times.release) < 0.999 * typical_gap(clock, times.release) - 1e-6)) return;
    const auto run_time = [&] { return time_between(*recorded.start, *recorded.end, recorded.suspended); };
    const bool length_follows = !length_is_given && recorded.start && recorded.end &&
                                plan.processing.columns() == run_time().columns();
    convert(recorded.start, times.start);
    convert(recorded.end, times.end);
    if (length_follows) plan.processing = run_time();
    convert(recorded.eligible, times.eligible);
  }
  if (!plan.release->has_same_arithmetic(plan.processing)) return;
  convert(recorded.wait, times.wait);
  convert(recorded.flow, times.flow);
  convert(recorded.elapsed, times.elapsed);
}

}  // namespace

void cross_check(Plan& plan, const TableHead& head, const Sample& sample, const ReadOptions& options) {
  const SampledJobs jobs(plan, sample, style_of(options));
  if (!plan.rival_lengths.empty()) choose_among_rivals(plan, head, jobs);
  LoggedTimes times(plan, jobs);
  const bool trusted = plan.is_log || !options.processing.empty();
  const bool own_column = plan.processing.only_column().has_value();
  const bool has_run = times.start && times.end;
  if (has_run && own_column) check_run_time(plan, head, times, trusted);
  if (times.start && times.wait && times.release)
    check_wait(plan, head, times, plan.is_log || !options.release.empty());
  if (times.end && times.flow && times.release) times.reconcile({&times.end, &times.release, {&times.flow}});
  if (!has_run && own_column && times.length && (times.flow || (times.end && times.release))) {
    const Relation stay = times.flow ? Relation{&times.flow, nullptr, {&times.length}}
                                     : Relation{&times.end, &times.release, {&times.length}};
    Relation whole = stay;
    if (times.wait) whole.parts.push_back(&times.wait);
    if (!(times.wait && times.reconcile(whole)) && !trusted) check_stay(plan, head, stay);
  }
  if (plan.release && plan.release->converts_one_column())
    convert_like_release(plan, jobs, times, !options.processing.empty());
  times.give_units(plan);
}

}  // namespace flowtime::input
