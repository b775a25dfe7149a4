// Weighted shortest remaining processing time (WSRPT): the job with most weight for the work that it has
// left.
#include "single/policies/simulator.hpp"

namespace flowtime::rules {

void wsrpt(const Policy& /*policy*/, JobSpan jobs, Schedule& pieces) {
  const auto more_urgent = [](const ReadyJob& left, const ReadyJob& right) {
    return left.weight * right.remaining > right.weight * left.remaining;
  };
  simulate(jobs, UrgencyRule(Preemption::when_more_urgent, more_urgent), pieces);
}

}  // namespace flowtime::rules
