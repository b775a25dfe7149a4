#include "model/workload.hpp"

#include <algorithm>

#include "model/estimates.hpp"
#include "model/sorting.hpp"

namespace flowtime::cluster {

Instance::Instance(const Jobs& all) : source(all), size(source.cluster()) {
  index.reserve(source.size());
  for (JobIndex job = 0; job < source.size(); ++job) {
    if (source[job].processing > Time{0}) index.push_back(job);
  }
  const auto earlier = [&](JobIndex left, JobIndex right) {
    return source[left].release < source[right].release;
  };
  if (!std::is_sorted(index.begin(), index.end(), earlier))
    sort_by(index, [&](JobIndex job) { return source[job].release.value; });
  const std::vector<Time> estimates = first_estimates(source, source.source().overruns);
  jobs.reserve(index.size());
  for (const JobIndex position : index) {
    const Job& job = source[position];
    jobs.push_back(
        {job.release, job.processing, job.weight, source.processors(position), estimates[position]});
  }
}

Schedule Instance::schedule(std::span<const Time> starts) const {
  const std::vector<JobIndex> order = time_order(starts);
  Schedule pieces(order.size());
  for (std::size_t place = 0; place < order.size(); ++place) {
    const JobIndex job = order[place];
    pieces[place] = {index[job], starts[job], starts[job] + jobs[job].processing};
  }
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
