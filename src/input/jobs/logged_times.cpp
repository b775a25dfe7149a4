#include "input/jobs/logged_times.hpp"

#include <fmt/format.h>

#include <cmath>

#include "input/jobs/units.hpp"
#include "model/text.hpp"

namespace flowtime::input {
namespace {

// The unit of a clock whose readings nearly all look like recent times since 1970, or a spreadsheet's dates.
std::string_view epoch_unit(const TimeSeries& clock) {
  std::vector<double> set;
  std::copy_if(clock.values.begin(), clock.values.end(), std::back_inserter(set),
               [](double time) { return time > 0; });
  if (set.empty()) return {};
  const auto [first, last] = std::minmax_element(set.begin(), set.end());
  // Seconds have few decimals, and days that are whole seconds have endless ones.
  const auto are_whole_in = [&](double steps) {
    return std::ranges::all_of(set,
                               [&](double time) { return std::abs(std::remainder(time * steps, 1)) < 1e-3; });
  };
  if (is_a_recent_day(*first) && is_a_recent_day(*last) && are_whole_in(86'400) && !are_whole_in(1e6))
    return "days";
  return unit_since_1970(*first) == unit_since_1970(*last) ? unit_since_1970(*first) : "";
}

}  // namespace

LoggedTimes::LoggedTimes(const Plan& plan, const SampledJobs& jobs) : usual_unit(plan.unit) {
  if (usual_unit.empty())
    usual_unit = TimeUnits(plan, jobs.is_typed(plan.release) || jobs.is_typed(plan.processing)).name();
  if (usual_unit.empty()) usual_unit.push_back('s');
  const auto read = [&](const std::optional<Formula>& time) { return jobs.series(time, usual_unit); };
  const RecordedTimes& recorded = plan.recorded;
  release = read(plan.release);
  start = read(plan.began);
  end = read(recorded.end);
  eligible = read(recorded.eligible);
  length = read(plan.processing);
  wait = read(recorded.wait);
  flow = read(recorded.flow);
  suspended = read(recorded.suspended);
  elapsed = read(recorded.elapsed);
  estimate = read(plan.estimate);
  // With nothing to check the lengths against, the user must say what is in which unit. Where only the clocks
  // name none, that is what --unit says.
  const bool checks_lengths = end || (start && (wait || plan.processing.columns().size() > 1));
  if (plan.unit.empty() ? !checks_lengths : !length.open) return;
  for (TimeSeries* clock : clocks()) {
    const std::string_view unit = clock->open ? epoch_unit(*clock) : "";
    if (unit.empty()) continue;
    surprising_ = surprising_ || unit != usual_unit;
    Relation{clock}.settle({unit});
  }
}

std::vector<TimeSeries*> LoggedTimes::with_suspension(std::vector<TimeSeries*> parts) {
  if (suspended) parts.push_back(&suspended);
  return parts;
}

bool LoggedTimes::reconcile(Relation relation) {
  if (relation.sides().empty()) return true;
  if (relation.holds()) {
    relation.settle({relation.later->unit, relation.parts[0]->unit});
    return true;
  }
  const std::vector<Relation::Units> remedies = relation.remedies(usual_unit);
  if (remedies.size() != 1) return false;
  surprising_ = true;
  // Times of a kind are likeliest to be written alike, until a later relation says otherwise.
  for (TimeSeries* clock : clocks()) {
    if (clock->open && relation.later->open) clock->unit = remedies[0].clocks;
  }
  for (TimeSeries* span : spans()) {
    if (span->open && relation.parts[0]->open) span->unit = remedies[0].parts;
  }
  relation.settle(remedies[0]);
  return true;
}

void LoggedTimes::give_units(Plan& plan) {
  if (release.open && start.numbers && start.seconds() != release.seconds()) {
    TimeSeries like_start = release;
    like_start.unit = start.unit;
    if (typical_gap(start, like_start) < typical_gap(start, release)) {
      Relation{&release}.settle({start.unit});
      surprising_ = true;
    }
  }
  if (!surprising_) return;
  std::vector<std::string> found;
  const auto give = [&](const TimeSeries* series) {
    if (!series->numbers || !plan.names[*series->numbers].unit.empty()) return;
    // A run time that nothing confirms keeps the note that says what was assumed.
    if (series == &length && series->open && series->unit == usual_unit) return;
    plan.set_unit(series->numbers, series->unit);
    if (series->settled)
      found.push_back(fmt::format("{} in {}", printable(plan.names[*series->numbers].written), series->unit));
  };
  std::ranges::for_each(clocks(), give);
  std::ranges::for_each(spans(), give);
  plan.note(NoteKind::units, "the file's times agree with " + joined(found, ", "));
}

}  // namespace flowtime::input
