#include "model/workload.hpp"

#include <algorithm>

#include "model/estimates.hpp"

namespace flowtime::cluster {

Instance::Instance(const Jobs& all) : source(all), size(source.cluster()) {
  index.reserve(source.size());
  for (JobIndex job = 0; job < source.size(); ++job) {
    if (source[job].processing > Time{0}) index.push_back(job);
  }
  const auto earlier = [&](JobIndex left, JobIndex right) {
    return source[left].release < source[right].release;
  };
  if (!std::is_sorted(index.begin(), index.end(), earlier)) {
    std::stable_sort(index.begin(), index.end(), earlier);
  }
  const std::vector<Time> estimates = first_estimates(source, source.source().overruns);
  jobs.reserve(index.size());
  for (const JobIndex position : index) {
    const Job& job = source[position];
    jobs.push_back(
        {job.release, job.processing, job.weight, source.processors(position), estimates[position]});
  }
}

Schedule Instance::schedule(std::span<const Time> starts) const {
  // Sorting the keys alone moves far less memory.
  std::vector<std::pair<std::int64_t, JobIndex>> order(jobs.size());
  for (JobIndex job = 0; job < jobs.size(); ++job) order[job] = {starts[job].value, job};
  std::sort(order.begin(), order.end());
  Schedule pieces;
  pieces.reserve(jobs.size());
  for (const auto& [start, job] : order)
    pieces.push_back({index[job], Time{start}, Time{start} + jobs[job].processing});
  return pieces;
}

bool has_one_width(const Workload& workload) {
  return std::ranges::all_of(
      workload.jobs, [&](const RigidJob& job) { return job.processors == workload.jobs[0].processors; });
}

Cost weighted_wait(std::span<const RigidJob> jobs, std::span<const Time> starts) {
  Cost total;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    total += jobs[job].weight * (starts[job] - jobs[job].release);
  }
  return total;
}

}  // namespace flowtime::cluster
