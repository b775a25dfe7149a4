// List scheduling: whole schedules from orders and from other schedules. A schedule is a start for each job.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/limits.hpp"
#include "model/workload.hpp"

namespace flowtime::cluster {

/// The longest that a job may wait.
constexpr Time any_wait{std::int64_t{1} << 62};
constexpr Time unplaced{INT64_MAX};

/// Whenever processors are free, starts the jobs that fit, by least processor time for their weight.
/// O(n log n).
Starts densest_first(const Workload& workload);

/// Starts the jobs in the order of `targets`, each as early as it can without passing another. If the targets
/// are a schedule, no job starts later than there. O(n log n).
Starts left_shift(const Workload& workload, std::span<const Time> targets);

enum class Movable { unplaced_jobs, all_jobs };

/// Puts each movable job, by release, into the earliest hole that holds it. An unplaced one that finds none
/// for a long way pushes in, or goes last if its weight is 0. Says whether the budget lasted. If it did not,
/// the jobs that were not reached are as they were, and left_shift() makes a schedule.
bool fill_holes(const Workload& workload, Starts& starts, Movable movable, Budget& budget);

/// Partition crossover (Whitley, Hains and Howe, 2009). Where two schedules differ in separate stretches of
/// time, keeps the better one in each: the one that passes `max_wait` by less, and then the cheaper.
void merge_better(std::span<const RigidJob> jobs, Time max_wait, std::span<Time> best,
                  std::span<const Time> other);

/// The longest wait allowed, in ticks.
Time max_wait_in_ticks(std::optional<double> max_wait, const Grid& grid);

Time longest_wait(std::span<const RigidJob> jobs, std::span<const Time> starts);

}  // namespace flowtime::cluster
