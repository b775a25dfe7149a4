// Decomposition in time: the bound on a whole log as the sum over its slices, and how they share the work. A
// slice ends where the cluster stands empty, so that next to nothing is lost, or, when it grows long, at a
// quiet moment.
#pragma once

#include "cluster/search/slice.hpp"

namespace flowtime::cluster {

class SlicedBound {
 public:
  SlicedBound(const Workload& workload, std::span<const Time> starts, const BoundOptions& options);

  /// Prepares a step of about this much work, out of all that is left for the bound, and returns its number
  /// of tasks, the longest first. They may run at once, in any order.
  std::size_t plan(std::span<const Time> starts, double work, double work_left, std::size_t memory);
  /// More work, for the next step.
  void offer(double work) { credit_ += work; }
  /// They are in order of falling work.
  [[nodiscard]] std::size_t tasks_longer_than(double work) const;
  void run(std::size_t task, std::span<const Time> starts, Budget& budget);
  /// Between the step's tasks and collect(): whether any of them was an exact search.
  [[nodiscard]] bool has_searched_exactly() const;
  /// After the step's tasks. Improves the schedule where a slice has found a better one.
  void collect(std::span<Time> starts, Time max_wait);

  [[nodiscard]] bool done() const { return done_; }
  /// The jobs in the longest slice that is not done.
  [[nodiscard]] std::size_t longest_open() const;
  [[nodiscard]] Cost bound() const { return bound_; }
  [[nodiscard]] const PriceUnit& unit() const { return unit_; }
  [[nodiscard]] double pricing_work() const { return pricing_work_; }
  /// Appends the best prices, and returns what they prove.
  Cost list_prices(std::vector<PlacedPrices>& list) const;

 private:
  struct Task {
    std::size_t slice = 0;
    double share = 0;
    double due = 0;    // By the end of this step.
    double total = 0;  // By the end of the solve.
  };

  [[nodiscard]] double expected_work(const Task& task) const;
  void share_out(std::span<const Time> starts, double work_left);
  void cut(std::span<const Time> starts);
  void adopt_found(std::span<Time> starts, Time max_wait) const;

  Workload workload_;
  PriceUnit unit_;
  BoundOptions options_;
  std::vector<Slice> slices_;
  std::vector<Task> tasks_;
  double credit_ = 0;  // Work that was offered and is not yet spent.
  std::size_t spare_memory_ = 0;
  Cost bound_;
  double pricing_work_ = 0;
  bool done_ = false;
};

}  // namespace flowtime::cluster
