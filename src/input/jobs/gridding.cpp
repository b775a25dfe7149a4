// Puts the numbers on their grids, and measures what any rounding did to them.
#include "input/jobs/scales.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/ranges.hpp"

namespace flowtime::input {
namespace {

// A series' values as counts of steps, less an offset.
class Counts {
 public:
  Counts(const NumberColumn& series, const Scale& scale, Int128 offset)
      : series_(series),
        steps_(static_cast<long double>(scale.steps)),
        offset_(offset),
        factor_(series.exact() && scale.steps % series.denominator() == 0 ? scale.steps / series.denominator()
                                                                          : 0) {}

  [[nodiscard]] std::int64_t at(std::size_t job) const {
    if (factor_ != 0) return static_cast<std::int64_t>(series_.count(job) * factor_ - offset_);
    return std::llrint(series_.approximate(job) * steps_ - static_cast<long double>(offset_));
  }
  // A positive value stays so.
  [[nodiscard]] std::int64_t size_at(std::size_t job) const {
    const std::int64_t count = at(job);
    return count == 0 && series_.approximate(job) > 0 ? 1 : count;
  }
  // A bound must give up the share by which any weight has grown, so a light one is rounded down.
  [[nodiscard]] std::int64_t weight_at(std::size_t job) const {
    const std::int64_t count = at(job);
    return excess(job, count).most > rounding_tolerance / 2 * static_cast<double>(count) && count > 0
               ? count - 1
               : count;
  }

  struct Excess {
    double least = 0;
    double most = 0;
  };
  // The range in which the count less the true value lies. A long double has been rounded a few times.
  [[nodiscard]] Excess excess(std::size_t job, std::int64_t count) const {
    if (factor_ != 0) return {};
    const long double value = series_.approximate(job) * steps_;
    const long double noise = std::fabs(value) * 4 * std::numeric_limits<long double>::epsilon();
    const long double over = static_cast<long double>(count + offset_) - value;
    return {static_cast<double>(over - noise), static_cast<double>(over + noise)};
  }

 private:
  const NumberColumn& series_;
  long double steps_;
  Int128 offset_;
  Int128 factor_;  // 0 where values must be rounded.
};

RoundingError worst_errors(std::span<const Job> jobs, const Counts& releases, const Counts& lengths,
                           const Counts& weights) {
  RoundingError error;
  Counts::Excess shift = releases.excess(0, jobs[0].release.value);
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const Counts::Excess moved = releases.excess(job, jobs[job].release.value);
    shift = {std::min(shift.least, moved.least), std::max(shift.most, moved.most)};
    const double longer = std::max(0.0, lengths.excess(job, jobs[job].processing.value).most);
    error.length = std::max(error.length, longer);
    error.total_length += longer;
    const std::int64_t weight = jobs[job].weight.value;
    if (const double heavier = weights.excess(job, weight).most; heavier > 0)
      error.weight = std::max(error.weight, heavier / (static_cast<double>(weight) - heavier));
  }
  error.release = shift.most - shift.least;
  return error;
}

// The relative change that rounding makes to the sum of weight x length, and to the cost of running the jobs
// in the file's order, which also shows the errors that add up in a busy period.
double measured_error(const JobColumns& series, std::span<const Job> jobs, const Grid& grid) {
  const auto ticks = static_cast<long double>(grid.ticks_per_unit);
  const auto steps = static_cast<long double>(grid.weight_steps_per_unit);
  struct Costs {
    long double backlog = 0;
    long double alone = 0;
    long double in_order = 0;
    void add(long double gap, long double length, long double weight) {
      backlog = std::max(backlog - std::fabs(gap), 0.0L) + length;
      alone += weight * length;
      in_order += weight * backlog;
    }
  };
  Costs given;
  Costs rounded;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    // Both have the grid's gaps: the errors of releases do not add up.
    const auto gap =
        static_cast<long double>((jobs[job].release - jobs[job == 0 ? 0 : job - 1].release).value);
    given.add(gap, series.processing.approximate(job) * ticks, series.weight.approximate(job) * steps);
    rounded.add(gap, static_cast<long double>(jobs[job].processing.value),
                static_cast<long double>(jobs[job].weight.value));
  }
  if (given.alone == 0) return 0;
  return static_cast<double>(
      std::max(std::fabs(rounded.alone / given.alone - 1), std::fabs(rounded.in_order / given.in_order - 1)));
}

// Empty where no job has one.
std::vector<Time> estimates_on(const NumberColumn& column, const Scale& scale) {
  const Counts counts(column, scale, 0);
  const bool exact = column.exact() && scale.steps % column.denominator() == 0;
  std::vector<Time> estimates;
  estimates.reserve(column.size());
  for (std::size_t job = 0; job < column.size(); ++job) {
    const long double ticks = column.approximate(job) * static_cast<long double>(scale.steps);
    estimates.emplace_back(ticks >= max_grid_value ? max_grid_value
                           : exact                 ? counts.at(job)
                                                   : std::llrint(std::ceil(ticks * (1 - 1e-18L))));
  }
  if (std::all_of(estimates.begin(), estimates.end(), [](Time estimate) { return estimate == Time{0}; }))
    return {};
  return estimates;
}

// The earliest release, in ticks after the epoch.
Int128 earliest_tick(const NumberColumn& release, const Scale& scale) {
  if (release.exact() && scale.steps % release.denominator() == 0) {
    std::int64_t earliest = release.count(0);
    for (std::size_t job = 1; job < release.size(); ++job) earliest = std::min(earliest, release.count(job));
    return earliest * (scale.steps / release.denominator());
  }
  long double earliest = release.approximate(0);
  for (std::size_t job = 1; job < release.size(); ++job)
    earliest = std::min(earliest, release.approximate(job));
  return static_cast<Int128>(std::rint(earliest * static_cast<long double>(scale.steps)));
}

}  // namespace

GriddedJobs put_on_grid(JobColumns series) {
  if (series.release.size() == 0) return {};
  for (NumberColumn* values : {&series.release, &series.processing, &series.weight, &series.estimate})
    values->reduce();
  const auto [time, weight] = choose_scales(series);
  const Int128 earliest = earliest_tick(series.release, time);
  const Counts releases(series.release, time, earliest);
  const Counts lengths(series.processing, time, 0);
  const Counts weights(series.weight, weight, 0);
  std::vector<Job> jobs;
  jobs.reserve(series.release.size());
  for (std::size_t job = 0; job < series.release.size(); ++job) {
    jobs.push_back({Time{releases.at(job)}, Time{lengths.size_at(job)}, Weight{weights.weight_at(job)}});
  }
  Grid grid{time.steps, weight.steps, series.epoch * time.steps + earliest, false,
            !time.exact || !weight.exact};
  if (grid.rounded) grid.rounding_error = worst_errors(jobs, releases, lengths, weights);
  const double error = grid.rounded ? measured_error(series, jobs, grid) : 0;
  return {std::move(jobs), grid, estimates_on(series.estimate, time), error > rounding_tolerance ? error : 0};
}

}  // namespace flowtime::input
