// A busy period whose best schedule is not yet proved optimal, and the steps that narrow its gap.
#pragma once

#include <optional>
#include <vector>

#include "model/busy_periods.hpp"
#include "model/limits.hpp"

namespace flowtime {

/// What one step may use.
struct Allowance {
  unsigned threads = 1;
  std::size_t memory_bytes = 0;
};

struct Improvement {
  Cost objective_drop;
  Cost bound_rise;
  std::vector<Time> completions;  ///< Of a better schedule, on the period's clock; or empty.
};

class OpenPeriod {
 public:
  /// The jobs' weights are positive.
  OpenPeriod(const BusyPeriod& period, Cost objective, Cost bound, std::uint64_t work);

  /// Takes the next step. Under a work limit, the steps and their results depend on nothing but the jobs.
  Improvement improve(const Limits& limits, const Allowance& allowance);

  [[nodiscard]] const BusyPeriod& period() const { return period_; }
  [[nodiscard]] Cost objective() const { return objective_; }
  [[nodiscard]] Cost bound() const { return bound_; }
  /// Why no step is left.
  [[nodiscard]] std::optional<StopReason> stop_reason() const { return stop_reason_; }
  /// The gap that is left, for each unit of work that the next step should take.
  [[nodiscard]] double urgency() const;
  /// What the next step could fill.
  [[nodiscard]] std::size_t memory_wanted() const;

 private:
  // A method that is run again and again, wider each time.
  struct Widening {
    std::size_t width = 0;
    double expected_work = 0;  // At that width.
    double total_work = 0;
    bool exhausted = false;
  };

  [[nodiscard]] bool needs_guarantee() const;
  [[nodiscard]] bool bound_is_next() const;
  std::vector<Time> run_paper(Budget& budget);
  void run_arrival_bound(const Allowance& allowance, Budget& budget);
  std::vector<Time> run_search(const Allowance& allowance, Budget& budget);
  std::vector<Time> adopt(std::span<const Time> deadlines);
  void fit_to_limits(Widening& method, const Budget& budget) const;
  static void widen(Widening& method, const Budget& budget, bool exhausted);

  BusyPeriod period_;
  Cost objective_;
  Cost bound_;
  std::uint64_t work_left_;
  double work_done_ = 0;
  double seconds_spent_ = 0;
  bool ran_paper_ = false;
  Widening arrival_bound_;
  Widening search_;
  std::vector<double> least_charges_;
  std::optional<StopReason> stop_reason_;
};

}  // namespace flowtime
