// Highest density first (HDF), the preemptive form of Smith's rule (1956): the job with most weight for its
// length.
#include "single/policies/simulator.hpp"

namespace flowtime::rules {

void hdf(const Policy& /*policy*/, JobSpan jobs, Schedule& pieces) {
  const auto more_urgent = [](const ReadyJob& left, const ReadyJob& right) {
    return left.weight * right.processing > right.weight * left.processing;
  };
  simulate(jobs, UrgencyRule(Preemption::when_more_urgent, more_urgent), pieces);
}

}  // namespace flowtime::rules
