// The levels of multilevel annealing: ever fewer and larger jobs that stand for the whole workload.
//
// A coarser level bundles small jobs that are released close together. A bundle is a job like any other: it
// holds their peak of processors from the first release to the last end, and they all wait as long as it
// does. So a burst has its place in the schedule from the start. What is small even then is left out, since
// it will find a hole.
#pragma once

#include "cluster/tuning.hpp"
#include "model/workload.hpp"

namespace flowtime::cluster {

constexpr JobIndex left_out = UINT32_MAX;

struct Level {
  std::vector<RigidJob> jobs;  ///< By release.
  /// By job: its bundle on the next coarser level, or left_out. The coarsest level has none.
  std::vector<JobIndex> bundle_of;
};

/// The coarsest is first, and the last has these jobs. No bundle is wider than the cluster, or longer than
/// the longest job. O(n) for each level.
std::vector<Level> make_levels(std::vector<RigidJob> jobs, std::int64_t size, const RunPlan& plan);

/// From a schedule of the next coarser level, one of this level in which the jobs that were left out are
/// unplaced. The others' weighted wait is the same.
Starts refine(const Level& level, std::span<const RigidJob> bundles, std::span<const Time> starts);

}  // namespace flowtime::cluster
