#pragma once

#include "single/norms/holder_bound.hpp"
#include "single/norms/max_cost.hpp"
#include "single/norms/period_solver.hpp"
#include "single/norms/reweighted_search.hpp"
#include "single/policies/policies.hpp"

namespace flowtime {

/// Each round takes more steps towards a bound, tries larger windows, and gives the exact search more work.
class FiniteNormPeriod final : public PeriodSolver {
 public:
  FiniteNormPeriod(JobSpan jobs, double norm, std::vector<Time> completions, std::size_t bound_steps,
                   const Approximation& approximation, std::vector<double> prepared_for_bound);

  void keep_within(std::size_t bytes) override { bytes_to_keep_ = bytes; }
  [[nodiscard]] double urgency() const override;
  [[nodiscard]] bool done() const override;
  [[nodiscard]] std::span<const Time> completions() const override { return completions_; }
  [[nodiscard]] Standing standing() const override {
    return {Number::approximate(objective_), Number::approximate(bound_)};
  }

 private:
  void advance(Budget& budget) override;
  [[nodiscard]] bool proved() const;
  [[nodiscard]] bool go_on(Budget& budget) const { return !proved() && budget.spend(2 * jobs_.size()); }
  void offer(std::vector<Time> completions);
  void step_max_cost();
  [[nodiscard]] bool lacks_guarantee() const {
    return round_ == 0 && objective_ > approximation_.ratio * bound_;
  }
  void try_rules(Budget& budget);
  void raise_bound(Budget& budget);
  void price_slots(Budget& budget);
  void search_reweighted(Budget& budget);
  void move_jobs(std::span<const Time> deadlines, Budget& budget);
  void search_locally(Budget& budget);
  void search_exactly(Budget& budget);

  JobSpan jobs_;
  double norm_;
  std::vector<Time> completions_;
  double objective_;
  double bound_ = 0;
  MaxCostSearch max_cost_;
  HolderBound holder_;
  Approximation approximation_;
  double slots_priced_at_ = HUGE_VAL;  // The objective then.
  std::unique_ptr<ReweightedSearch> reweighted_;
  std::size_t bytes_to_keep_ = SIZE_MAX;
  unsigned round_ = 0;
  std::size_t sweeps_ = 0;
};

}  // namespace flowtime
