#include "cluster/search/deferral.hpp"

#include <algorithm>

#include "cluster/bounds/fluid.hpp"
#include "cluster/tuning.hpp"
#include "model/sorting.hpp"
#include "replay/policies.hpp"

namespace flowtime::cluster {
namespace {

double mean_length_of(const Workload& workload) {
  double total = 0;
  for (const RigidJob& job : workload.jobs) total += static_cast<double>(job.processing.value);
  return total / static_cast<double>(workload.jobs.size());
}

}  // namespace

Deferral::Deferral(const Workload& original, double usable_share) : original_(original) {
  const double mean_length = mean_length_of(original);
  const double least = tuning.deferral.least_delay * mean_length;
  // Later releases must not take a schedule past the times that the grid holds.
  const Time span = original.jobs.back().release - std::min(Time{0}, original.jobs.front().release);
  const double room =
      0x1p61 - mean_length * static_cast<double>(original.jobs.size()) - static_cast<double>(span.value);
  const std::vector<double> flow_times = Fluid(original, usable_share).flow_times();
  std::vector<Time> releases;
  releases.reserve(flow_times.size());
  for (const RigidJob& job : original.jobs) {
    const double wait =
        std::min(room, flow_times[releases.size()] - static_cast<double>(job.processing.value));
    releases.push_back(job.release + Time{wait > least ? static_cast<std::int64_t>(wait) : 0});
  }
  deferred_ = weighted_wait(original.jobs, releases);
  positions_ = time_order(releases);
  for (const JobIndex position : positions_) {
    RigidJob& job = jobs_.emplace_back(original.jobs[position]);
    job.release = releases[position];
    job.estimate = job.processing;
  }
}

// The fewer processors the fluid may use, the more it defers, and the shorter the queues that are left.
std::optional<Deferral> Deferral::find(const Workload& workload, Cost known, double share_to_beat,
                                       Budget& budget) {
  double weight = 0;
  for (const RigidJob& job : workload.jobs) weight += static_cast<double>(job.weight.value);
  if (static_cast<double>(known.value) < tuning.deferral.least_mean_wait * mean_length_of(workload) * weight)
    return std::nullopt;
  std::optional<Deferral> best;
  Cost to_beat{static_cast<Int128>(share_to_beat * static_cast<double>(known.value))};
  for (const double usable_share : {0.96, 0.92, 0.86, 0.75, 0.6}) {
    if (!budget.spend(20 * workload.jobs.size())) break;
    Deferral deferral(workload, usable_share);
    if (deferral.deferred_ >= to_beat) break;
    if (deferral.deferred_.value < known.value / 20) continue;
    std::optional<Starts> starts = replay::policy(Algorithm::easy_sjbf).starts(deferral.workload(), budget);
    if (!starts) break;
    deferral.best_ = std::move(*starts);
    if (workload.jobs.size() <= tuning.deferral.most_jobs_for_two_policies) {
      if (starts = replay::policy(Algorithm::easy_wfp).starts(deferral.workload(), budget); starts)
        merge_better(deferral.jobs_, any_wait, deferral.best_, *starts);
    }
    const Cost wait = deferral.deferred_ + weighted_wait(deferral.jobs_, deferral.best_);
    if (wait >= to_beat) continue;
    // A search wins back much of the queues' wait, but none of what is deferred.
    to_beat = Cost{wait.value / 10 * 8};
    best = std::move(deferral);
  }
  return best;
}

Starts Deferral::restored() const {
  Starts starts(best_.size());
  for (std::size_t job = 0; job < best_.size(); ++job) starts[positions_[job]] = best_[job];
  return left_shift(original_, starts);
}

}  // namespace flowtime::cluster
