#include "support/oracle.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace flowtime {

std::ostream& operator<<(std::ostream& out, const Number& number) { return out << number.to_string(); }

}  // namespace flowtime

namespace flowtime::testing {
namespace {

// With a set of jobs given priority over all others, the last of them completes at the set's own makespan.
template <class Value, class Add>
Value best_order(std::span<const Job> all, Add add) {
  std::vector<Job> jobs;
  std::copy_if(all.begin(), all.end(), std::back_inserter(jobs),
               [](const Job& job) { return job.processing > Time{0}; });
  std::sort(jobs.begin(), jobs.end(), [](const Job& a, const Job& b) { return a.release < b.release; });
  std::vector<Value> best(std::size_t{1} << jobs.size());
  for (std::size_t set = 1; set < best.size(); ++set) {
    Time makespan = jobs[0].release;
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      if ((set >> job & 1) != 0) makespan = std::max(makespan, jobs[job].release) + jobs[job].processing;
    }
    std::optional<Value> least;
    for (std::size_t last = 0; last < jobs.size(); ++last) {
      if ((set >> last & 1) == 0) continue;
      const Value value =
          add(best[set ^ std::size_t{1} << last], jobs[last].weight * (makespan - jobs[last].release));
      if (!least || value < *least) least = value;
    }
    best[set] = *least;
  }
  return best.back();
}

}  // namespace

Cost optimum(std::span<const Job> jobs) {
  return best_order<Cost>(jobs, [](Cost rest, Cost last) { return rest + last; });
}

long double optimum_in_norm(std::span<const Job> jobs, double norm) {
  if (std::isinf(norm)) {
    return static_cast<long double>(
        best_order<Cost>(jobs, [](Cost rest, Cost last) { return std::max(rest, last); }).value);
  }
  const auto sum = best_order<long double>(jobs, [&](long double rest, Cost last) {
    return rest + std::pow(static_cast<long double>(last.value), static_cast<long double>(norm));
  });
  return std::pow(sum, 1.0L / norm);
}

}  // namespace flowtime::testing
