// What a schedule on a cluster means for those who wait.
#pragma once

#include <span>
#include <vector>

#include "flowtime/compare.hpp"

namespace flowtime {

/// Most logs count whole units, which need no slow division of wide integers.
inline double in_units(const Jobs& jobs, Time time) {
  const Grid& grid = jobs.grid();
  return grid.ticks_per_unit == 1 ? static_cast<double>(time.value) : grid.duration(time).to_double();
}

/// By job, in the input's units.
std::vector<double> waits_of(const Jobs& jobs, std::span<const Time> completions);

/// Of the members whose wait is not NaN; of all jobs where none are named. O(n).
/// The waits are of runs `length_factor` times as long as the jobs', as a record at another speed is.
Waits summarise_waits(const Jobs& jobs, std::span<const double> waits, std::span<const JobIndex> members = {},
                      double length_factor = 1);

/// Of the members, in the input's units. 0 where they weigh nothing.
double weighted_mean_wait(const Jobs& jobs, std::span<const Time> completions,
                          std::span<const JobIndex> members);

/// Of the jobs whose wait is not NaN. 0 where no time passes.
double utilisation_of(const Jobs& jobs, std::span<const double> waits);

bool has_equal_weights(const Jobs& jobs);

/// The weighted mean wait that the result's lower bound stands for, rounded down.
double wait_bound_of(const Result& result);

/// The position of the 99th percentile among `count` sorted values.
constexpr std::ptrdiff_t p99_position(std::size_t count) {
  return static_cast<std::ptrdiff_t>((count * 99 + 99) / 100 - 1);
}

}  // namespace flowtime
