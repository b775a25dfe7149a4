// Restarts of growing length. How long a solve will be allowed is not always known, and a cooling is only
// good at its end, so each run of annealing is longer than the one before, and the last takes all that is
// left.
#pragma once

#include <memory>

#include "cluster/search/deferral.hpp"
#include "cluster/search/multilevel.hpp"

namespace flowtime::cluster {

class Restarts {
 public:
  Restarts(const Workload& workload, Time max_wait, std::uint64_t seed)
      : workload_(workload), max_wait_(max_wait), seed_(seed) {}

  /// Begins the next runs, unless some are under way. They improve `best`, or the deferral's schedule.
  void begin_if_idle(double work_left, Starts& best, Deferral* deferral, const SlicedBound& slices);
  /// As for MultilevelAnnealing, with the work shared among the runs.
  std::size_t plan(double work, double work_left, double seconds_per_work, Budget& budget);
  void run(std::size_t task, Budget& budget);
  /// After the step's tasks, with the work that each took. Returns the phase that has ended, if any.
  std::optional<std::string_view> collect(std::span<const std::uint64_t> spent);

  [[nodiscard]] std::uint64_t begun() const { return begun_; }
  [[nodiscard]] bool is_between_runs() const { return begun_ > 0 && runs_.empty(); }
  /// Whether the runs that would begin now would take all of this work.
  [[nodiscard]] bool next_is_last(double work_left) const;
  /// For the runs under way together. Infinite if they are the last.
  [[nodiscard]] double planned_work() const;

 private:
  struct Run {
    std::unique_ptr<MultilevelAnnealing> annealing;
    double work_left = 0;
    std::size_t tasks = 0;
  };

  [[nodiscard]] int runs_at_once() const;
  [[nodiscard]] double next_work_per_job() const;

  Workload workload_;
  Time max_wait_;
  std::uint64_t seed_;
  std::vector<Run> runs_;
  std::uint64_t begun_ = 0;
  double work_per_job_ = 0;  // Of the latest runs.
};

}  // namespace flowtime::cluster
