#include "compare/sizes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "compare/forecast.hpp"
#include "compare/waits.hpp"
#include "flowtime/error.hpp"
#include "model/ranges.hpp"
#include "model/reserves.hpp"
#include "model/text.hpp"

namespace flowtime {
namespace {

constexpr std::size_t most_sizes = 50;

// The record and the groups are left behind, as only the cluster's own size shows them.
Jobs resized(const Jobs& jobs, std::int64_t processors) {
  return jobs.edited([&](Jobs::Contents& contents) {
    contents.source.cluster = processors;
    contents.source.groups = {};
    contents.source.recorded_wait.clear();
    contents.source.recorded_flow.clear();
  });
}

SizeComparison summary_of(const Comparison& comparison) {
  SizeComparison size{.processors = comparison.best.jobs.cluster(),
                      .lower_bound = comparison.best.lower_bound,
                      .wait_bound = wait_bound_of(comparison.best)};
  for (const ComparisonRow& row : comparison.rows) {
    if (row.kind != RowKind::policy && row.kind != RowKind::best) continue;
    size.rows.push_back({.name = row.name,
                         .kind = row.kind,
                         .score = row.score,
                         .ratio = row.ratio,
                         .preemptions = row.preemptions,
                         .note = row.note,
                         .utilisation = row.utilisation});
  }
  return size;
}

// Of the jobs that take any time, if there are such.
std::optional<std::size_t> widest_job(const Jobs& jobs) {
  std::optional<std::size_t> widest;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    if (jobs[job].processing > Time{0} && (!widest || jobs.processors(job) > jobs.processors(*widest)))
      widest = job;
  }
  return widest;
}

std::string lack_of_time(const Limits& limits) {
  return limits.stop_token().stop_requested()
             ? "not tried: interrupted."
             : "not tried within the time limit; raise --time-limit, or pass --no-search.";
}

}  // namespace

void check_sizes(const Jobs& jobs, std::span<const std::int64_t> sizes) {
  if (sizes.size() > most_sizes)
    throw InputError(fmt::format("--sizes takes at most {} sizes; got {}", most_sizes, sizes.size()));
  for (const std::int64_t size : sizes) {
    if (size < 1 || size > max_cluster)
      throw InputError(
          fmt::format("--sizes must each be at least 1, and at most {}; got {}", max_cluster, size));
  }
  if (!sizes.empty() && !jobs.source().pools.empty()) {
    throw InputError(
        "--sizes cannot tell which partition should grow; leave out --partition, and choose one with "
        "--where");
  }
}

std::vector<SizeComparison> compare_sizes(const ClusterJobs& jobs, const CompareOptions& options,
                                          const Limits& limits) {
  std::vector<std::int64_t> sizes = options.sizes;
  std::ranges::sort(sizes);
  sizes.erase(std::unique(sizes.begin(), sizes.end()), sizes.end());
  std::erase(sizes, jobs.submitted.cluster());
  if (sizes.empty()) return {};
  CompareOptions own{.solve = options_for_row(options, Algorithm::automatic),
                     .policies = options.policies,
                     .built_in_policies = options.built_in_policies,
                     .no_search = options.no_search,
                     .current = options.current};
  own.solve.gap = options.solve.gap;
  own.solve.max_wait = options.solve.max_wait;
  const double share = options.no_search ? 1 : reserve::share_for_other_sizes;
  const Limits all_sizes =
      limits.next(std::max(share * limits.seconds_left(), reserve::least_seconds_for_rows));
  // Both this size and the cluster's own need an answer.
  const auto is_too_late = [&] { return is_too_late_to_search(2 * jobs.submitted.size(), limits); };

  // Largest first: those are quick, and leave their time to the others. Only the searches get even shares, as
  // a replay that is cut short says nothing.
  const std::optional<std::size_t> widest = widest_job(jobs.submitted);
  std::vector<SizeComparison> tried(sizes.size());
  for (std::size_t left = sizes.size(); left > 0; --left) {
    SizeComparison& size = tried[left - 1];
    size.processors = sizes[left - 1];
    if (widest && jobs.submitted.processors(*widest) > size.processors) {
      size.note = fmt::format("job {} needs {} processors; leave such jobs out with --where.",
                              printable(jobs.submitted.id(*widest)), jobs.submitted.processors(*widest));
    } else if (all_sizes.reached() || is_too_late()) {
      size.note = lack_of_time(limits);
    }
    if (!size.note.empty()) continue;
    ClusterJobs there{.submitted = resized(jobs.submitted, size.processors), .holds_kept = jobs.holds_kept};
    if (jobs.holds_kept) there.held = resized(jobs.scheduled(), size.processors);
    PoolComparison pool(std::move(there), own);
    const double began = all_sizes.elapsed();
    pool.replay_policies(all_sizes);
    if (is_too_late()) {
      size.note = lack_of_time(limits);
      continue;
    }
    const double replays_to_come = static_cast<double>(left - 1) * (all_sizes.elapsed() - began);
    const double seconds = (all_sizes.seconds_left() - replays_to_come) / static_cast<double>(left);
    size = summary_of(pool.finish(pool.search(all_sizes.next(seconds), nullptr)));
  }
  return tried;
}

void add_sizes(Comparison& comparison, std::vector<SizeComparison> sizes) {
  if (!comparison.cluster) return;
  ClusterComparison& cluster = *comparison.cluster;
  const auto larger = [&](const SizeComparison& size) {
    return size.processors > comparison.best.jobs.cluster();
  };
  sizes.insert(std::ranges::find_if(sizes, larger), summary_of(comparison));
  cluster.sizes = std::move(sizes);
  if (cluster.record && !cluster.holds_kept && held_share(comparison, *cluster.record) >= noticeable_share) {
    cluster.findings.emplace_back(
        "The other sizes are replayed without the holds, which more processors may not shorten. --holds keep "
        "replays them with the holds.");
  }
}

}  // namespace flowtime
