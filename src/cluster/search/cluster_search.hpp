// The best schedule of a cluster and its lower bound, improved in steps. docs/cluster.md explains the phases.
//
// Most steps are one batch of tasks for the threads: rounds on the slices of the bound, and beams or sweeps
// of annealing on parts of the schedule. Tasks read only the state that the step began with, so the number of
// threads cannot change what they find.
#pragma once

#include <string_view>
#include <utility>

#include "cluster/search/max_wait_search.hpp"
#include "cluster/search/restarts.hpp"

namespace flowtime::cluster {

/// The weighted wait of the best schedule, and the bound on it, when a phase ended.
struct EndedPhase {
  std::string_view name;
  Cost wait;
  Cost bound;
};

struct SearchOptions {
  Time max_wait = any_wait;
  std::uint64_t seed = 0;
  bool wants_certificate = false;
};

class ClusterSearch {
 public:
  /// There is at least one job, and `starts` is a schedule.
  ClusterSearch(const Workload& workload, Starts starts, const SearchOptions& options);

  /// Returns the work spent.
  std::uint64_t step(const Limits& allowance);
  /// The phases that have ended since the last call: deferral, beam, annealing, prices or exact.
  std::vector<EndedPhase> take_phases() { return std::exchange(phases_, {}); }

  [[nodiscard]] const Starts& starts() const { return starts_; }
  [[nodiscard]] Cost wait() const { return wait_; }
  [[nodiscard]] const SlicedBound& slices() const { return slices_; }
  [[nodiscard]] bool meets_max_wait() const { return longest_wait(workload_.jobs, starts_) <= max_wait_; }
  [[nodiscard]] std::optional<StopReason> stop_reason() const;

 private:
  /// How a step divides its work.
  struct Batch {
    double work = 0;
    double bound_share = 0;
    double bound_work_left = 0;  // Until the end of the solve.
    double schedule_work_left = 0;
    double seconds_per_work = HUGE_VAL;  // Infinite where no clock may have a say.
  };

  [[nodiscard]] Limits without_reserves(const Limits& allowance) const;
  [[nodiscard]] double seconds_per_work(unsigned threads) const;
  [[nodiscard]] bool is_time_for_deferral() const;
  [[nodiscard]] double share_for_the_bound() const;
  double next_step_work(double work_left);

  std::uint64_t try_deferral(const Limits& limits, double work_left);
  std::optional<Batch> plan_prices_for_the_beam(double work_left);
  Batch plan_schedule_and_bound(double work_left);
  std::uint64_t run(const Batch& batch, const Limits& limits);

  void improve_schedule(std::span<const std::uint64_t> spent, Budget& budget);
  void improve_bound();
  void search_within_max_wait(double work, Budget& budget);
  void end_phase(std::string_view phase);

  Workload workload_;
  Time max_wait_;
  Starts starts_;
  Cost wait_;
  SlicedBound slices_;
  Restarts restarts_;
  MaxWaitSearch max_wait_search_{workload_, max_wait_};
  std::optional<Deferral> deferral_;
  // One before the first run of annealing, and one after it.
  int tries_for_deferral_ = max_wait_ == any_wait && workload_.jobs.size() > most_exact_jobs ? 2 : 0;
  bool is_one_machine_ = is_one_machine(workload_);
  bool beam_waits_for_prices_ = has_one_width(workload_);
  bool is_work_scarce_ = false;
  double work_on_prices_for_the_beam_ = 0;
  double step_work_;
  double recent_work_ = 0;
  double recent_seconds_ = 0;
  std::vector<EndedPhase> phases_;
  std::optional<StopReason> stop_reason_;
};

}  // namespace flowtime::cluster
