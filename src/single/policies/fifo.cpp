// First in, first out (FIFO).
#include <algorithm>

#include "single/policies/policies.hpp"

namespace flowtime::rules {

void fifo(const Policy& /*policy*/, JobSpan jobs, Schedule& pieces) {
  Time now{INT64_MIN};
  for (JobIndex job = 0; job < jobs.size(); ++job) {
    const Time start = std::max(now, jobs[job].release);
    now = start + jobs[job].processing;
    pieces.push_back({job, start, now});
  }
}

}  // namespace flowtime::rules
