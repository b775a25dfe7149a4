// What the jobs still to come will cost, as a price on the work that is waiting.
//
// Let every job's weight drain as it runs. The least cost of that fluid problem is convex in the backlog at
// each density, so its tangent at the densest-first schedule bounds it for every other backlog:
//
//   cost from now on >= (Smith's rule on the backlog alone) + constant + sum over the backlog of price(job)
//
// docs/solver.md derives it. A table takes time in proportion to the queue, whatever the period's length.
#pragma once

#include <vector>

#include "model/busy_periods.hpp"

namespace flowtime {

template <class Unit, class Integer>
double real(Measure<Unit, Integer> measure) {
  return static_cast<double>(measure.value);
}

inline double density(Weight weight, Time length) { return real(weight) / real(length); }

/// One linear piece of the price per tick, which holds from `density` up to the piece before it.
struct PriceStep {
  double density = 0;
  double intercept = 0;
  double slope = 0;

  [[nodiscard]] double at(double value) const { return intercept + slope * value; }
};

class PriceTable {
 public:
  [[nodiscard]] double constant() const { return constant_; }

  /// The price of one tick of work. Rises with the density. O(log queue).
  [[nodiscard]] double per_tick(double density) const;

  /// The same in amortised O(1), for densities that never rise from one call to the next.
  class Descent {
   public:
    explicit Descent(const PriceTable& table) : step_(table.steps_.data()) {}
    double per_tick(double density) {
      while (step_->density > density) ++step_;
      return step_->at(density);
    }

   private:
    const PriceStep* step_;
  };

 private:
  friend class FluidPrices;
  std::vector<PriceStep> steps_;  // By falling density, down to 0.
  double constant_ = 0;
};

class FluidPrices {
 public:
  /// For one busy period. O(n log n).
  explicit FluidPrices(JobSpan jobs);

  /// The table at the release of job `next`, with that job and all later ones still to come. With
  /// next = n, nothing is to come and all is free.
  void table_at(JobIndex next, PriceTable& table) const;

  /// Each job's place by falling density, the earlier job first among equals.
  [[nodiscard]] JobIndex rank(JobIndex job) const { return ranks_[job]; }

 private:
  struct Run {
    JobIndex job = 0;
    JobIndex next_lower = 0;  // The first later run of a job that ranks lower.
    Time start;
    Time remaining;        // The job's, at the start.
    double cost_from = 0;  // Of this run and all later ones.
  };

  JobSpan jobs_;
  std::vector<JobIndex> ranks_;
  std::vector<Run> runs_;  // The densest-first schedule, and one more that marks its end.
  std::vector<double> half_lengths_from_;
};

}  // namespace flowtime
