#include "single/norms/period_solver.hpp"

#include <algorithm>
#include <cmath>

#include "model/edf.hpp"
#include "model/parallel.hpp"
#include "single/bounds/mean_busy_time.hpp"
#include "single/norms/finite_norm_period.hpp"
#include "single/norms/max_cost.hpp"
#include "single/norms/power.hpp"

namespace flowtime {
namespace {

class InfiniteNormPeriod final : public PeriodSolver {
 public:
  InfiniteNormPeriod(JobSpan jobs, std::vector<Time> completions, std::size_t steps)
      : job_count_(jobs.size()), search_(jobs, std::move(completions)) {
    for (std::size_t step = 0; step < steps && !search_.done(); ++step) search_.step();
  }

  void advance(Budget& budget) override {
    steps_per_call_ *= 2;
    for (std::size_t step = 0; step < steps_per_call_ && !done() && budget.spend(2 * job_count_); ++step)
      search_.step();
  }
  [[nodiscard]] bool done() const override { return search_.done(); }
  [[nodiscard]] std::span<const Time> completions() const override { return search_.completions(); }
  [[nodiscard]] Standing standing() const override {
    return {Number{search_.upper().value}, Number{search_.lower().value}};
  }

 private:
  std::size_t job_count_;
  MaxCostSearch search_;
  std::size_t steps_per_call_ = 2;
};

std::vector<Time> first_completions(JobSpan jobs, double norm, std::span<const Time> initial) {
  const auto objective = [&](std::span<const Time> completions) {
    return std::isinf(norm) ? Number{largest_cost(jobs, completions).value}
                            : Number::approximate(norm_of(flow_costs(jobs, completions), norm));
  };
  std::vector<Time> best =
      initial.empty() ? completions_by(Algorithm::fifo, jobs) : edf_completions(jobs, initial);
  if (jobs.size() == 1) return best;
  std::vector<Time> greedy = completions_by(Algorithm::wsrpt, jobs);
  return objective(greedy) < objective(best) ? greedy : best;
}

}  // namespace

std::uint64_t PeriodSolver::improve(const Limits& allowance) {
  Budget budget(allowance);
  advance(budget);
  ++steps_;
  if (!allowance.reached()) stop_reason_ = budget.stop_reason();
  return budget.spent();
}

std::unique_ptr<PeriodSolver> make_period_solver(JobSpan jobs, double norm, std::span<const Time> initial,
                                                 std::size_t bound_steps, const Approximation& approximation,
                                                 unsigned threads) {
  std::vector<Time> completions;
  std::vector<double> prepared;
  run_both(
      threads, [&] { completions = first_completions(jobs, norm, initial); },
      [&] {
        if (threads > 1 && !std::isinf(norm)) prepared = HolderBound::prepare(jobs);
      });
  if (std::isinf(norm))
    return std::make_unique<InfiniteNormPeriod>(jobs, std::move(completions), bound_steps);
  return std::make_unique<FiniteNormPeriod>(jobs, norm, std::move(completions), bound_steps, approximation,
                                            std::move(prepared));
}

Number combine_objectives(std::span<const Number> objectives, double norm, const Grid& grid) {
  if (std::isinf(norm)) {
    Cost largest;
    for (const Number& objective : objectives) largest = std::max(largest, Cost{objective.numerator()});
    return grid.cost(largest);
  }
  std::vector<double> values(objectives.size());
  std::transform(objectives.begin(), objectives.end(), values.begin(),
                 [](const Number& one) { return one.to_double(); });
  return Number::approximate(norm_of(values, norm) /
                             static_cast<double>(grid.ticks_per_unit * grid.weight_steps_per_unit));
}

Number combine_bounds(std::span<const Number> bounds, double norm, const Grid& grid) {
  const Number total = combine_objectives(bounds, norm, grid);
  return total.is_exact() ? total : Number::approximate(rounded_down(total.to_double()));
}

std::size_t quick_bound_steps(const BusyPeriods& periods) {
  constexpr std::size_t job_steps = 300'000;
  return std::clamp<std::size_t>(job_steps / (periods.job_count() + 1), 1, 32);
}

Number quick_bound(const BusyPeriods& periods, const Grid& grid, double norm) {
  if (norm == 1) return grid.cost(first_bound(periods));
  std::vector<Number> bounds(periods.size());
  for (std::size_t period = 0; period < periods.size(); ++period) {
    bounds[period] =
        make_period_solver(periods[period].jobs, norm, {}, quick_bound_steps(periods))->standing().bound;
  }
  return combine_bounds(bounds, norm, grid);
}

}  // namespace flowtime
