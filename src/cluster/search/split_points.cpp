#include "cluster/search/split_points.hpp"

#include <algorithm>
#include <cmath>

#include "model/sorting.hpp"

namespace flowtime::cluster {

std::vector<std::size_t> split_points(const Workload& workload, std::span<const Time> starts,
                                      std::size_t longest) {
  const std::span<const RigidJob> jobs = workload.jobs;
  if (jobs.size() <= longest) return {jobs.size()};
  const auto end_of = [&](std::size_t job) { return (starts[job] + jobs[job].processing).value; };
  const std::vector<JobIndex> by_end = order_by(jobs.size(), end_of);
  auto unfinished = by_end.begin();
  std::vector<double> in_hand(jobs.size());
  double area = 0;
  double backlog = 0;
  for (std::size_t job = 1; job < jobs.size(); ++job) {
    const RigidJob& previous = jobs[job - 1];
    area += area_of(previous);
    for (; end_of(*unfinished) <= jobs[job].release.value; ++unfinished) area -= area_of(jobs[*unfinished]);
    const double served = static_cast<double>(workload.size) *
                          static_cast<double>((jobs[job].release - previous.release).value);
    backlog = std::max(0.0, backlog + area_of(previous) - served);
    in_hand[job] = backlog > 0 ? HUGE_VAL : area;
  }
  std::vector<std::size_t> ends;
  for (std::size_t first = 0; first < jobs.size(); first = ends.back()) {
    std::pair<double, std::size_t> best{HUGE_VAL, jobs.size()};
    for (std::size_t job = first + longest / 4;
         first + longest < jobs.size() && job + longest / 4 < jobs.size(); ++job) {
      if (job > first + longest && best.second < jobs.size()) break;
      if (in_hand[job] < best.first) best = {in_hand[job], job};
    }
    ends.push_back(best.second);
  }
  return ends;
}

}  // namespace flowtime::cluster
