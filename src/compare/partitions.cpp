#include "compare/partitions.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "solve/merge.hpp"
#include "solve/partitions.hpp"

namespace flowtime {
namespace {

CompareOptions options_in(const Pool& pool, std::size_t position, CompareOptions options) {
  options.keep_schedules = false;
  if (options.solve.initial) options.solve.initial = pieces_of(*options.solve.initial, pool.index);
  for (NamedSchedule& supplied : options.schedules) {
    supplied.schedule = pieces_of(supplied.schedule, pool.index);
    if (supplied.jobs) supplied.jobs = split_into_pools(*supplied.jobs).at(position).jobs;
  }
  for (NamedPolicy& policy : options.policies) {
    policy.priority = [among_all = policy.priority, index = pool.index](std::span<const JobIndex> jobs,
                                                                        std::span<const double> waits,
                                                                        std::span<double> priorities) {
      std::vector<JobIndex> positions(jobs.begin(), jobs.end());
      for (JobIndex& job : positions) job = index[job];
      among_all(positions, waits, priorities);
    };
  }
  return options;
}

void scatter(std::span<const Time> times, const Pool& pool, std::vector<Time>& all) {
  for (std::size_t job = 0; job < times.size(); ++job) all[pool.index[job]] = times[job];
}

void replay_all(PoolComparison& pool, const CompareOptions& options, const Limits& limits) {
  pool.replay_policies(limits);
  if (!options.no_search && options.built_in_policies.empty()) pool.replay_with_true_times(limits);
}

}  // namespace

PartitionedComparison::Partition::Partition(Pool own_pool, ClusterJobs jobs, CompareOptions own_options)
    : pool(std::move(own_pool)), options(std::move(own_options)), comparison(std::move(jobs), options) {}

PartitionedComparison::PartitionedComparison(const ClusterJobs& jobs, const CompareOptions& options)
    : options_(options), whole_(jobs, options) {
  if (jobs.submitted.source().pools.empty()) return;
  const std::vector<Pool> pools = split_into_pools(jobs.submitted);
  const std::vector<Pool> held = jobs.held ? split_into_pools(*jobs.held) : std::vector<Pool>{};
  for (std::size_t pool = 0; pool < pools.size(); ++pool) {
    ClusterJobs own{.submitted = pools[pool].jobs, .holds_kept = jobs.holds_kept};
    if (jobs.held) own.held = held[pool].jobs;
    partitions_.emplace_back(pools[pool], std::move(own), options_in(pools[pool], pool, options));
  }
}

Limits PartitionedComparison::turn_of(std::size_t partition, const Limits& limits) const {
  double to_come = 0;
  for (std::size_t later = partition; later < partitions_.size(); ++later)
    to_come += static_cast<double>(partitions_[later].pool.jobs.size());
  return limits.next(limits.seconds_left() * static_cast<double>(partitions_[partition].pool.jobs.size()) /
                     to_come);
}

// Nothing where some partition has no such row, as when another policy is its best.
std::optional<Replay> PartitionedComparison::joined_replay(const Replay& first) const {
  const Jobs& jobs = whole_.jobs().submitted;
  Replay all{first.name, first.kind};
  Result result{.jobs = jobs, .completions = std::vector<Time>(jobs.size())};
  std::vector<Time> as_held(jobs.size());
  bool all_held = true;
  Cost objective;
  for (const Partition& partition : partitions_) {
    const std::vector<Replay>& replays = partition.comparison.replays();
    const auto own = std::ranges::find(replays, first.name, &Replay::name);
    if (own == replays.end()) return std::nullopt;
    if (!own->result) return Replay{first.name, first.kind, own->stop_reason};
    for (const Piece& piece : own->result->schedule)
      result.schedule.push_back({partition.pool.index[piece.job], piece.start, piece.end});
    scatter(own->result->completions, partition.pool, result.completions);
    objective += Cost{own->result->objective.numerator()};
    all_held = all_held && own->completions_as_held;
    if (own->completions_as_held) scatter(*own->completions_as_held, partition.pool, as_held);
  }
  std::ranges::sort(result.schedule, {}, &Piece::start);
  result.objective = jobs.grid().cost(objective);
  all.result = std::move(result);
  if (all_held) all.completions_as_held = std::move(as_held);
  return all;
}

void PartitionedComparison::replay_policies(const Limits& limits) {
  if (partitions_.empty()) {
    replay_all(whole_, options_, limits);
  } else {
    // A partition's share is of what its replays may take, so a quick one leaves time to the others.
    for (std::size_t index = 0; index < partitions_.size(); ++index)
      replay_all(partitions_[index].comparison, options_, turn_of(index, limits));
    std::vector<Replay> replays;
    for (const Replay& first : partitions_.front().comparison.replays()) {
      if (std::optional<Replay> all = joined_replay(first)) replays.push_back(std::move(*all));
    }
    whole_.add(std::move(replays), limits);
  }
  // The search will have nothing to say for a while.
  const std::optional<Progress> standing = whole_.standing();
  if (standing && options_.solve.on_progress)
    options_.solve.on_progress({limits.elapsed(), standing->objective, standing->lower_bound});
}

std::vector<Result> PartitionedComparison::search_partitions(const Limits& limits, const Limits& searches) {
  std::vector<Progress> standings;
  for (Partition& partition : partitions_) {
    standings.push_back(partition.comparison.standing().value_or(
        Progress{.objective = std::numeric_limits<double>::infinity()}));
  }
  std::vector<Result> results;
  for (std::size_t index = 0; index < partitions_.size(); ++index) {
    const auto report_total = [&](const Progress& own) {
      standings[index] = own;
      Progress total{limits.elapsed()};
      for (const Progress& standing : standings) {
        total.objective += standing.objective;
        total.lower_bound += standing.lower_bound;
      }
      if (options_.solve.on_progress && std::isfinite(total.objective)) options_.solve.on_progress(total);
    };
    results.push_back(partitions_[index].comparison.search(turn_of(index, searches), report_total));
  }
  return results;
}

Comparison PartitionedComparison::search(const Limits& limits, double seconds) {
  const Limits searches = limits.next(seconds);
  if (partitions_.empty()) return whole_.finish(whole_.search(searches, timed_by(limits, options_)));
  std::vector<Result> results = search_partitions(limits, searches);
  SolveOptions search = options_.solve;
  search.algorithm = Algorithm::automatic;
  Result best = merge_partitions(whole_.jobs().scheduled(), search, results);
  std::vector<Comparison> each;
  for (std::size_t index = 0; index < partitions_.size(); ++index) {
    each.push_back(partitions_[index].comparison.finish(std::move(results[index])));
    each.back().partition = partitions_[index].pool.name;
  }
  Comparison all = whole_.finish(std::move(best), std::move(each));
  add_partition_findings(all);
  return all;
}

}  // namespace flowtime
