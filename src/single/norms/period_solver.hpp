#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "model/busy_periods.hpp"
#include "model/part.hpp"
#include "single/search/approximation.hpp"

namespace flowtime {

/// The best schedule and bound so far for one busy period, in a norm above 1.
class PeriodSolver : public Part {
 public:
  std::uint64_t improve(const Limits& allowance) final;
  [[nodiscard]] std::optional<StopReason> stop_reason() const final {
    return done() ? StopReason::finished : stop_reason_;
  }
  /// Each step takes about twice the work of the one before.
  [[nodiscard]] double urgency() const override {
    return std::ldexp(standing().objective.to_double(), -2 * steps_);
  }
  /// The schedule is optimal, or nothing is left to try.
  [[nodiscard]] virtual bool done() const = 0;

 private:
  virtual void advance(Budget& budget) = 0;

  int steps_ = 0;
  std::optional<StopReason> stop_reason_;
};

/// Starts from the best of a few rules and of `initial`, which is empty or holds deadlines for EDF, and takes
/// `bound_steps` steps, each O(n log n), towards a bound.
std::unique_ptr<PeriodSolver> make_period_solver(JobSpan jobs, double norm, std::span<const Time> initial,
                                                 std::size_t bound_steps,
                                                 const Approximation& approximation = {},
                                                 unsigned threads = 1);

/// The norm of the periods' objectives.
Number combine_objectives(std::span<const Number> objectives, double norm, const Grid& grid);
/// The same for bounds, rounded down.
Number combine_bounds(std::span<const Number> bounds, double norm, const Grid& grid);

/// A quick lower bound in any norm, in the input's units.
Number quick_bound(const BusyPeriods& periods, const Grid& grid, double norm);

/// How many steps each busy period takes towards that bound: fewer in a large instance.
std::size_t quick_bound_steps(const BusyPeriods& periods);

}  // namespace flowtime
