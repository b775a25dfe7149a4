// What every cluster algorithm takes: rigid jobs, each holding its processors for its whole length.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "flowtime/schedule.hpp"

namespace flowtime {

/// The sum of weight x length: the part of the objective that no schedule can avoid.
template <class JobRange>
Cost running_cost(const JobRange& jobs) {
  Cost total;
  for (const auto& job : jobs) total += job.weight * job.processing;
  return total;
}

}  // namespace flowtime

namespace flowtime::cluster {

struct RigidJob {
  Time release;
  Time processing;  ///< Positive.
  Weight weight;
  std::int64_t processors = 1;
  Time estimate;  ///< Positive, and below `processing` only under Overruns::extend. Only policies read it.
};

inline double area_of(const RigidJob& job) {
  return static_cast<double>(job.processing.value) * static_cast<double>(job.processors);
}

/// A schedule: each job's start, in the order of its workload.
using Starts = std::vector<Time>;

/// Jobs in release order, and the processors that they share.
struct Workload {
  std::int64_t size = 1;
  std::span<const RigidJob> jobs;
  /// Where the jobs came from, for a policy that reads their units or other columns. The search sets neither.
  const Jobs* source = nullptr;
  std::span<const JobIndex> index;  ///< Each job's position in the source.
};

/// The jobs of positive length, with equal releases in the input's order. O(n log n).
struct Instance {
  explicit Instance(const Jobs& all);

  [[nodiscard]] Workload workload() const { return {size, jobs, &source, index}; }
  /// The pieces, in time order, by position in the source.
  [[nodiscard]] Schedule schedule(std::span<const Time> starts) const;

  Jobs source;
  std::int64_t size;
  std::vector<RigidJob> jobs;
  std::vector<JobIndex> index;  ///< Each job's position in the source.
};

bool has_one_width(const Workload& workload);

/// The sum of weight x (start - release).
Cost weighted_wait(std::span<const RigidJob> jobs, std::span<const Time> starts);

}  // namespace flowtime::cluster
