#include "solve/partitions.hpp"

#include <algorithm>
#include <numeric>

#include "model/pools.hpp"
#include "solve/merge.hpp"

namespace flowtime {
namespace {

Result merge_pools(const Task& task, std::span<const Pool> pools, std::span<const Result> results) {
  std::vector<PartialResult> parts;
  parts.reserve(pools.size());
  for (std::size_t pool = 0; pool < pools.size(); ++pool)
    parts.push_back({results[pool], pools[pool].index, pools[pool].name});
  Outcome outcome = merge_results(task.jobs, parts);
  std::ranges::stable_sort(outcome.schedule, {}, &Piece::start);
  return checked_result(task, std::move(outcome));
}

}  // namespace

Result solve_partitions(const Task& task) {
  const std::vector<Pool> pools = split_into_pools(task.jobs);
  // The smallest go first, as they may finish early and leave their time to the others.
  std::vector<std::size_t> order(pools.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::sort(order, {}, [&](std::size_t pool) { return std::pair{pools[pool].index.size(), pool}; });
  std::vector<Result> results(pools.size());
  std::size_t jobs_left = task.jobs.size();
  Progress solved;
  for (const std::size_t position : order) {
    const Pool& pool = pools[position];
    SolveOptions options = task.options;
    if (options.initial) options.initial = pieces_of(*options.initial, pool.index);
    options.on_progress = nullptr;
    // Until the last partition has a schedule there is no total to report.
    if (task.options.on_progress && position == order.back()) {
      options.on_progress = [&](const Progress& own) {
        task.options.on_progress(
            {task.limits.elapsed(), solved.objective + own.objective, solved.lower_bound + own.lower_bound});
      };
    }
    const double share = static_cast<double>(pool.index.size()) / static_cast<double>(jobs_left);
    const double began = task.limits.elapsed();
    Result& result = results[position] = solve_within({pool.jobs,
                                                       options,
                                                       task.limits.next(share * task.limits.seconds_left()),
                                                       {},
                                                       true,
                                                       task.policy,
                                                       task.needs_a_schedule});
    for (TraceRow& row : result.trace) row.seconds += began;
    solved.objective += result.objective.to_double();
    solved.lower_bound += result.lower_bound.to_double();
    jobs_left -= pool.index.size();
  }
  return merge_pools(task, pools, results);
}

Result merge_partitions(const Jobs& jobs, const SolveOptions& options, std::span<const Result> results) {
  Result merged = merge_pools({jobs, options, Limits()}, split_into_pools(jobs), results);
  for (const Result& result : results) merged.seconds += result.seconds;
  merged.history.back().seconds = merged.seconds;
  return merged;
}

}  // namespace flowtime
