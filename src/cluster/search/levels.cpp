#include "cluster/search/levels.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cluster/search/list_scheduling.hpp"

namespace flowtime::cluster {
namespace {

// A job's size is its processor time, with some length added: a short, wide job is in the way as much as a
// longer one.
struct Sizes {
  double extra_length = 0;

  double operator()(const RigidJob& job) const {
    return (static_cast<double>(job.processing.value) + extra_length) * static_cast<double>(job.processors);
  }
};

struct BundleLimits {
  double size = 0;
  Time length;
  std::int64_t processors = 0;  // Unless one of its jobs is wider.
};

// A bundle that later jobs may still join.
struct OpenBundle {
  JobIndex index = 0;
  std::int64_t in_use = 0;                             // At the latest release.
  std::vector<std::pair<Time, std::int64_t>> running;  // Ends and processors, the latest end first.

  void advance_to(Time now) {
    for (; !running.empty() && running.back().first <= now; running.pop_back())
      in_use -= running.back().second;
  }
  void start(const RigidJob& job) {
    const std::pair ending{job.release + job.processing, job.processors};
    running.insert(std::ranges::upper_bound(running, ending, std::greater{}), ending);
    in_use += job.processors;
  }
};

RigidJob joined(RigidJob bundle, std::int64_t in_use, const RigidJob& job) {
  bundle.processing = std::max(bundle.processing, job.release + job.processing - bundle.release);
  bundle.processors = std::max(bundle.processors, in_use + job.processors);
  bundle.weight += job.weight;
  return bundle;
}

// Each job joins the recent bundle that it enlarges least, or else begins one.
std::vector<RigidJob> bundle(Level& level, const Sizes& size_of, const BundleLimits& limits) {
  std::vector<RigidJob> bundles;
  std::vector<OpenBundle> open;  // The one that was joined last is last.
  level.bundle_of.reserve(level.jobs.size());
  for (const RigidJob& job : level.jobs) {
    if (size_of(job) > limits.size) {
      level.bundle_of.push_back(static_cast<JobIndex>(bundles.size()));
      bundles.push_back(job);
      continue;
    }
    auto chosen = open.end();
    double least_growth = size_of(job) + tuning.levels.idle_share * limits.size;
    for (auto candidate = open.begin(); candidate != open.end(); ++candidate) {
      candidate->advance_to(job.release);
      const RigidJob& known = bundles[candidate->index];
      if (known.weight.value > INT64_MAX - job.weight.value) continue;
      const RigidJob grown = joined(known, candidate->in_use, job);
      const double growth = size_of(grown) - size_of(known);
      if (growth < least_growth && size_of(grown) <= limits.size && grown.processing <= limits.length &&
          grown.processors <= std::max({limits.processors, job.processors, known.processors}))
        std::tie(chosen, least_growth) = std::pair{candidate, growth};
    }
    if (chosen == open.end()) {
      if (open.size() == tuning.levels.open_bundles) open.erase(open.begin());
      open.push_back({static_cast<JobIndex>(bundles.size())});
      bundles.push_back(job);
    } else {
      bundles[chosen->index] = joined(bundles[chosen->index], chosen->in_use, job);
      std::rotate(chosen, chosen + 1, open.end());
    }
    open.back().start(job);
    level.bundle_of.push_back(open.back().index);
  }
  return bundles;
}

// Keeps the jobs that matter, and those whose bundle was kept. `finer` then names them by their new
// positions.
void leave_out_the_rest(Level& level, const std::vector<bool>& matters, Level& finer) {
  std::vector<JobIndex> renumbered(level.jobs.size(), left_out);
  const bool is_coarsest = level.bundle_of.empty();
  JobIndex kept = 0;
  for (std::size_t job = 0; job < renumbered.size(); ++job) {
    if (!matters[job] && (is_coarsest || level.bundle_of[job] == left_out)) continue;
    if (!is_coarsest) level.bundle_of[kept] = level.bundle_of[job];
    level.jobs[kept] = level.jobs[job];
    renumbered[job] = kept++;
  }
  level.jobs.resize(kept);
  level.jobs.shrink_to_fit();
  if (!is_coarsest) level.bundle_of.resize(kept);
  for (JobIndex& position : finer.bundle_of) position = renumbered[position];
}

// It reorders the values.
double least_of_the_top(std::vector<double>& values, double share) {
  const auto least =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), least, values.end(), std::greater{});
  return *least;
}

}  // namespace

std::vector<Level> make_levels(std::vector<RigidJob> jobs, std::int64_t size, const RunPlan& plan) {
  const int count = plan.levels;
  std::vector<Level> levels(count);
  const std::vector<RigidJob>& finest = levels.back().jobs = std::move(jobs);
  if (count == 1) return levels;
  double total_length = 0;
  Time longest;
  for (const RigidJob& job : finest) {
    total_length += static_cast<double>(job.processing.value);
    longest = std::max(longest, job.processing);
  }
  const Sizes size_of{tuning.levels.extra_length * total_length / static_cast<double>(finest.size())};
  const auto widest = static_cast<std::int64_t>(tuning.levels.widest_bundle * static_cast<double>(size));
  std::vector<double> sizes(finest.size());
  std::ranges::transform(finest, sizes.begin(), size_of);

  // A heavy job is worth keeping though it is small. A bundle's importance is the sum of its jobs'.
  std::vector<double> of_jobs = sizes;
  for (std::size_t job = 0; job < finest.size(); ++job) {
    const double root = std::sqrt(static_cast<double>(finest[job].weight.value));
    of_jobs[job] *= root * std::sqrt(root);
  }
  std::vector<double> importances = of_jobs;
  std::vector<std::vector<bool>> matters(count);
  double share = 1;
  for (int level = count - 2; level >= 0; --level) {
    share *= plan.kept_share;
    Level& finer = levels[level + 1];
    const double largest = plan.largest_bundle * least_of_the_top(sizes, share);
    levels[level].jobs = bundle(finer, size_of, {largest, longest, widest});
    const std::vector<double> parts =
        std::exchange(importances, std::vector<double>(levels[level].jobs.size()));
    for (std::size_t job = 0; job < parts.size(); ++job) importances[finer.bundle_of[job]] += parts[job];
    const double least = least_of_the_top(of_jobs, share);
    for (const double importance : importances) matters[level].push_back(importance >= least);
  }
  for (int level = 0; level + 1 < count; ++level)
    leave_out_the_rest(levels[level], matters[level], levels[level + 1]);
  return levels;
}

Starts refine(const Level& level, std::span<const RigidJob> bundles, std::span<const Time> starts) {
  Starts refined(level.jobs.size(), unplaced);
  for (std::size_t job = 0; job < refined.size(); ++job) {
    if (const JobIndex bundle = level.bundle_of[job]; bundle != left_out)
      refined[job] = level.jobs[job].release + (starts[bundle] - bundles[bundle].release);
  }
  return refined;
}

}  // namespace flowtime::cluster
