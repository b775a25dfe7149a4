#include "cluster/sequencing/machine.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "cluster/tuning.hpp"

namespace flowtime::cluster {

bool is_one_machine(const Workload& workload) {
  return std::ranges::all_of(workload.jobs, [&](const RigidJob& job) {
    return 2 * job.processors > workload.size && job.weight > Weight{0};
  });
}

Machine::Machine(const Workload& workload)
    : arrivals(workload.jobs.size()), origin(workload.jobs.front().release) {
  for (const RigidJob& job : workload.jobs)
    tick = std::gcd(tick, std::gcd((job.release - origin).value, job.processing.value));
  for (const RigidJob& job : workload.jobs) {
    const std::int64_t release = (job.release - origin).value / tick;
    const std::int64_t length = job.processing.value / tick;
    jobs.push_back({release, length, job.weight.value,
                    static_cast<double>(job.weight.value) / static_cast<double>(length),
                    static_cast<JobIndex>(jobs.size())});
    jobs.back().run(busy_until);
    horizon += length;
    total_weight += job.weight.value;
  }
  horizon += jobs.back().release;
  std::ranges::stable_sort(jobs, [](const Job& left, const Job& right) {
    return Int128{left.weight} * right.length > Int128{right.weight} * left.length;
  });
  std::map<std::pair<std::int64_t, std::int64_t>, JobIndex> last_of_shape;
  for (JobIndex index = 0; index < jobs.size(); ++index) {
    Job& job = jobs[index];
    arrivals[job.position] = index;
    job.twin = std::exchange(last_of_shape.try_emplace({job.length, job.weight}, index).first->second, index);
  }
  margin = 0x1p-48 * static_cast<double>(jobs.size() + 8) * static_cast<double>(total_weight) *
           static_cast<double>(horizon);
}

std::size_t Machine::in_proportion(std::size_t effort) const {
  constexpr std::size_t full = tuning.sequencing.jobs_for_finest_prices;
  return effort * std::clamp(jobs.size(), full / 2, full) / full;
}

}  // namespace flowtime::cluster
