#include "single/norms/finite_norm_period.hpp"

#include <algorithm>

#include "model/edf.hpp"
#include "single/norms/last_job_search.hpp"
#include "single/norms/local_search.hpp"
#include "single/norms/power.hpp"
#include "single/norms/slot_bound.hpp"
#include "single/policies/policies.hpp"
#include "single/search/local_search.hpp"

namespace flowtime {
namespace {

// The exact search settles a period of this size at once, so nothing else is worth trying first.
constexpr std::size_t few_jobs = 14;
// After these rounds, more steps hardly raise the bound, and larger windows hardly help.
constexpr unsigned bound_rounds = 9;
constexpr unsigned window_rounds = 14;
constexpr unsigned exact_rounds = 24;
constexpr unsigned rounds_before_reweighting = 3;

}  // namespace

FiniteNormPeriod::FiniteNormPeriod(JobSpan jobs, double norm, std::vector<Time> completions,
                                   std::size_t bound_steps, const Approximation& approximation,
                                   std::vector<double> prepared_for_bound)
    : jobs_(jobs),
      norm_(norm),
      completions_(std::move(completions)),
      objective_(norm_of(flow_costs(jobs, completions_), norm)),
      max_cost_(jobs, completions_),
      holder_(jobs, norm, flow_costs(jobs, completions_), std::move(prepared_for_bound)),
      approximation_(approximation) {
  std::vector<double> least_costs;
  least_costs.reserve(jobs.size());
  for (const Job& job : jobs) least_costs.push_back(flow_cost(job, job.release + job.processing));
  bound_ = rounded_down(std::max(norm_of(least_costs, norm), static_cast<double>(max_cost_.lower().value)));
  for (std::size_t step = 0; step < bound_steps && !proved(); ++step) {
    // A single step of a bisection is not worth its time.
    if (bound_steps > 1 && !max_cost_.done()) step_max_cost();
    bound_ = std::max(bound_, holder_.step());
  }
}

// Half the tolerance is left for combining the periods.
bool FiniteNormPeriod::proved() const { return bound_meets(bound_, objective_, norm_tolerance / 2); }

bool FiniteNormPeriod::done() const {
  return proved() || round_ == (jobs_.size() <= max_searched_jobs ? exact_rounds : window_rounds);
}

// The logarithm of the gap in the norm's power, over the work of the next round, which about triples.
double FiniteNormPeriod::urgency() const {
  if (lacks_guarantee()) return HUGE_VAL;
  const double open_share = std::max(norm_tolerance, 1 - power(bound_ / objective_, norm_));
  return norm_ * std::log(objective_) + std::log(open_share / static_cast<double>(jobs_.size())) -
         1.1 * round_;
}

void FiniteNormPeriod::advance(Budget& budget) {
  if (lacks_guarantee()) {
    if (const auto found = approximation_.run(jobs_, norm_, budget))
      offer(edf_completions(jobs_, found->deadlines));
  }
  // In a norm so high that powers lose all precision, this alone proves the schedule.
  while (!max_cost_.done() && go_on(budget)) step_max_cost();
  if (jobs_.size() > few_jobs) {
    if (round_ == 0) try_rules(budget);
    if (round_ < bound_rounds) raise_bound(budget);
    if (round_ < window_rounds) search_locally(budget);
    if (norm_ >= 2 && objective_ < slots_priced_at_ && go_on(budget)) price_slots(budget);
    if (round_ >= rounds_before_reweighting && round_ < window_rounds && go_on(budget))
      search_reweighted(budget);
  }
  if (jobs_.size() <= max_searched_jobs && go_on(budget)) search_exactly(budget);
  ++round_;
}

void FiniteNormPeriod::offer(std::vector<Time> completions) {
  const double objective = norm_of(flow_costs(jobs_, completions), norm_);
  if (objective >= objective_) return;
  objective_ = objective;
  completions_ = std::move(completions);
}

// No norm is below the infinity norm, whose best schedule is also good in a high one.
void FiniteNormPeriod::step_max_cost() {
  max_cost_.step();
  bound_ = std::max(bound_, rounded_down(static_cast<double>(max_cost_.lower().value)));
  offer(max_cost_.completions());
}

void FiniteNormPeriod::try_rules(Budget& budget) {
  for (const Algorithm policy : {Algorithm::fifo, Algorithm::hdf, Algorithm::srpt, Algorithm::priority}) {
    if (go_on(budget)) offer(completions_by(policy, jobs_));
  }
}

void FiniteNormPeriod::raise_bound(Budget& budget) {
  const std::size_t steps = std::size_t{8} << round_;
  for (std::size_t step = 0; step < steps && go_on(budget); ++step) bound_ = std::max(bound_, holder_.step());
  if (go_on(budget)) move_jobs(holder_.suggested_deadlines(), budget);
}

// A long period's pricing can take longer than its first rounds, which then pass it by.
void FiniteNormPeriod::price_slots(Budget& budget) {
  Budget share(budget.limits(), std::min(4 * budget.spent(), budget.left()));
  bound_ = std::max(bound_, slot_bound(jobs_, norm_, completions_, share));
  if (!share.stop_reason()) slots_priced_at_ = objective_;
  budget.spend(share.spent());
}

// Gets as much work as the rest of the round took, while it could still close a tenth of the gap.
void FiniteNormPeriod::search_reweighted(Budget& budget) {
  if (std::ranges::any_of(jobs_, [](const Job& job) { return job.weight == Weight{0}; })) return;
  const std::uint64_t work = budget.spent();
  if (!reweighted_) {
    reweighted_ = std::make_unique<ReweightedSearch>(jobs_, norm_, flow_costs(jobs_, completions_),
                                                     bytes_to_keep_, budget);
  }
  if (reweighted_->ceiling() < bound_ + (objective_ - bound_) / 10) return;
  bound_ = std::max(bound_, reweighted_->advance(work, budget));
}

// Powers count in whole 2^-56ths of the objective's, so every move lowers an integer, and the descent ends.
void FiniteNormPeriod::move_jobs(std::span<const Time> deadlines, Budget& budget) {
  const auto cost = [norm = norm_, objective = objective_](const Job& job, Time completion) {
    const double share = std::min(64.0, power(flow_cost(job, completion) / objective, norm));
    return Cost{static_cast<std::int64_t>(0x1p56 * share)};
  };
  const PriorityOrder moved = descend(PriorityOrder::meeting(jobs_, deadlines), budget, cost);
  offer({moved.completions().begin(), moved.completions().end()});
}

void FiniteNormPeriod::search_locally(Budget& budget) {
  const std::size_t size = 6 + 3 * round_;
  if (size >= jobs_.size()) return;
  std::vector<Time> completions = completions_;
  std::size_t idle_sweeps = 0;
  for (std::size_t sweep = 0; sweep < std::size_t{2} << round_ && idle_sweeps < 2 && go_on(budget); ++sweep) {
    const Sweep plan{size, ++sweeps_ * (size / 2 + 1), std::uint64_t{2000} << round_};
    idle_sweeps = improve_windows(jobs_, norm_, plan, budget, completions) ? 0 : idle_sweeps + 1;
  }
  offer(std::move(completions));
  if (go_on(budget)) move_jobs(completions_, budget);
}

void FiniteNormPeriod::search_exactly(Budget& budget) {
  Schedule pieces;
  run_edf(jobs_, completions_, pieces);
  std::vector<Time> completions = completions_;
  Budget share(budget.limits(), std::min(std::uint64_t{20'000} << 2 * round_, budget.left()));
  const Reordering found = reorder(jobs_, pieces, norm_, share, completions);
  budget.spend(share.spent());
  bound_ = std::max(bound_, found.lower_bound);
  if (found.improved) offer(edf_completions(jobs_, completions));
  if (found.out_of_memory) budget.stop(StopReason::memory_limit);
}

}  // namespace flowtime
