// Preemptive static priority: the heaviest job.
#include "single/policies/simulator.hpp"

namespace flowtime::rules {

void priority(const Policy& /*policy*/, JobSpan jobs, Schedule& pieces) {
  const auto more_urgent = [](const ReadyJob& left, const ReadyJob& right) {
    return left.weight > right.weight;
  };
  simulate(jobs, UrgencyRule(Preemption::when_more_urgent, more_urgent), pieces);
}

}  // namespace flowtime::rules
