#include "compare/waits.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "model/workload.hpp"

namespace flowtime {
namespace {

// Without it, the shortest jobs' slowdowns would swamp all others.
constexpr double slowdown_threshold_seconds = 10;

long double precise(const Number& number) {
  if (!number.is_exact()) return number.to_double();
  return static_cast<long double>(number.numerator()) / static_cast<long double>(number.denominator());
}

}  // namespace

std::vector<double> waits_of(const Jobs& jobs, std::span<const Time> completions) {
  std::vector<double> waits(jobs.size());
  for (std::size_t job = 0; job < jobs.size(); ++job)
    waits[job] = in_units(jobs, completions[job] - jobs[job].release - jobs[job].processing);
  return waits;
}

Waits summarise_waits(const Jobs& jobs, std::span<const double> waits, std::span<const JobIndex> members,
                      double length_factor) {
  const double unit = jobs.source().seconds_per_unit;
  const double threshold = slowdown_threshold_seconds / (unit > 0 ? unit : 1);
  const std::size_t count = members.empty() ? jobs.size() : members.size();
  std::vector<double> known;
  known.reserve(count);
  long double total = 0;
  long double weighted = 0;
  long double weight = 0;
  long double slowdown = 0;
  for (std::size_t member = 0; member < count; ++member) {
    const std::size_t job = members.empty() ? member : members[member];
    if (std::isnan(waits[job])) continue;
    known.push_back(waits[job]);
    total += waits[job];
    weighted += static_cast<long double>(jobs[job].weight.value) * waits[job];
    weight += static_cast<long double>(jobs[job].weight.value);
    const double length = in_units(jobs, jobs[job].processing) * length_factor;
    slowdown += std::max(1.0, (waits[job] + length) / std::max(length, threshold));
  }
  if (known.empty()) return {.mean_bounded_slowdown = 1};
  const auto p99 = known.begin() + p99_position(known.size());
  std::nth_element(known.begin(), p99, known.end());
  const auto size = static_cast<long double>(known.size());
  return {.mean = static_cast<double>(total / size),
          .p99 = *p99,
          .max = *std::max_element(p99, known.end()),
          .weighted_mean = static_cast<double>(weight > 0 ? weighted / weight : total / size),
          .mean_bounded_slowdown = static_cast<double>(slowdown / size)};
}

double weighted_mean_wait(const Jobs& jobs, std::span<const Time> completions,
                          std::span<const JobIndex> members) {
  Cost waiting;
  Int128 weight = 0;
  for (const JobIndex job : members) {
    waiting += jobs[job].weight * (completions[job] - jobs[job].release - jobs[job].processing);
    weight += jobs[job].weight.value;
  }
  return weight == 0 ? 0
                     : static_cast<double>(waiting.value) / static_cast<double>(weight) /
                           static_cast<double>(jobs.grid().ticks_per_unit);
}

double utilisation_of(const Jobs& jobs, std::span<const double> waits) {
  long double first = std::numeric_limits<long double>::infinity();
  long double last = -first;
  long double used = 0;
  const auto ticks = static_cast<long double>(jobs.grid().ticks_per_unit);
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    if (std::isnan(waits[job])) continue;
    const auto release = static_cast<long double>(jobs[job].release.value);
    const auto length = static_cast<long double>(jobs[job].processing.value);
    first = std::min(first, release);
    last = std::max(last, release + waits[job] * ticks + length);
    used += static_cast<long double>(jobs.processors(job)) * length;
  }
  return used > 0 ? static_cast<double>(used / (static_cast<long double>(jobs.cluster()) * (last - first)))
                  : 0;
}

bool has_equal_weights(const Jobs& jobs) {
  return std::all_of(jobs.all().begin(), jobs.all().end(),
                     [&](const Job& job) { return job.weight == jobs[0].weight; });
}

double wait_bound_of(const Result& result) {
  const Grid& grid = result.jobs.grid();
  const Cost running = running_cost(result.jobs.all());
  Int128 weight = 0;
  for (const Job& job : result.jobs.all()) weight += job.weight.value;
  const Number& bound = result.lower_bound;
  const Number unavoidable = grid.cost(running);
  if (bound <= unavoidable) return 0;
  // The waiting may be a tiny part of the objective, so it is subtracted exactly where that is possible.
  const long double waiting = bound.is_exact() && bound.denominator() == unavoidable.denominator()
                                  ? precise(grid.cost(Cost{bound.numerator()} - running))
                                  : precise(bound) * (1 - 1e-15L) - precise(unavoidable);
  const long double mean = std::max(waiting, 0.0L) / precise(Number{weight, grid.weight_steps_per_unit});
  const auto nearest = static_cast<double>(mean);
  return nearest > mean ? std::nextafter(nearest, 0.0) : nearest;
}

}  // namespace flowtime
