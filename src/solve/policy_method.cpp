// A policy has nothing to improve, so it has no parts: it runs once, beside a quick bound.
#include <fmt/format.h>

#include "single/norms/period_solver.hpp"
#include "single/policies/online_rules.hpp"
#include "solve/method.hpp"

namespace flowtime {
namespace {

class PolicyMethod final : public Method {
 public:
  explicit PolicyMethod(const Task& task)
      : jobs_(task.jobs),
        quantum_(task.options.quantum),
        policy_(make_policy(jobs_, task.options.algorithm, quantum_)),
        norm_(task.options.norm),
        with_bound_(task.with_bound) {}

  [[nodiscard]] bool is_search() const override { return false; }

  Outcome finish(std::span<const Time> /*completions*/, StopReason /*reason*/) override {
    const BusyPeriods periods(jobs_.all());
    Outcome outcome{.schedule = policy_.rule == Algorithm::edf ? edf_by_targets(jobs_)
                                                               : policy_schedule(policy_, periods)};
    if (with_bound_) outcome.lower_bound = quick_bound(periods, jobs_.grid(), norm_);
    const Number quantum = jobs_.grid().duration(policy_.quantum);
    if (policy_.rule == Algorithm::round_robin && quantum.to_double() != quantum_) {
      outcome.notes.push_back(
          fmt::format("round-robin takes turns of {} ({})", quantum.to_string(),
                      quantum_ ? "the nearest that the input's precision allows" : "--quantum changes that"));
    }
    return outcome;
  }

 private:
  const Jobs& jobs_;
  std::optional<double> quantum_;
  Policy policy_;
  double norm_;
  bool with_bound_;
};

}  // namespace

std::unique_ptr<Method> make_policy_method(const Task& task) { return std::make_unique<PolicyMethod>(task); }

}  // namespace flowtime
