// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) with multilevel refinement (Walshaw, 2004): one
// cooling, from hot to cold. It starts with the largest jobs and bursts alone, whose order decides most of
// the cost and is quick to change without the others. Level by level, bursts then come apart and smaller jobs
// go into the holes.
//
// It works on a coarser grid where times need more than 32 bits, with releases and lengths rounded up.
#pragma once

#include <string_view>

#include "cluster/search/chunk.hpp"
#include "cluster/search/construction.hpp"
#include "cluster/search/levels.hpp"
#include "cluster/search/sliced_bound.hpp"
#include "cluster/tuning.hpp"

namespace flowtime::cluster {

/// Of a run that has a beam.
enum class StartingPoint {
  beam_and_incumbent,  ///< It takes the best schedule's starts wherever those are better than the beam's.
  beam                 ///< For variety. It also varies the beam's price.
};

class MultilevelAnnealing {
 public:
  /// `best` is the best schedule so far, which it reads and improves between steps. Jobs of one width follow
  /// the bound's prices, which are nearly exact for them. For others they mislead.
  MultilevelAnnealing(const Workload& workload, Time max_wait, Starts& best, const SlicedBound& slices,
                      StartingPoint starting_point, const RunPlan& plan, Random random);

  /// Prepares a step of about this much work, out of all that the run has left, and returns its number of
  /// tasks. They may run at once, in any order. `seconds_per_work` is as for Construction.
  std::size_t plan(double work, double work_left, double seconds_per_work, Budget& budget);
  void run(std::size_t task, Budget& budget);
  /// After the step's tasks, with the work that they took. Returns the phase that has ended, if any.
  std::optional<std::string_view> collect(double work);
  [[nodiscard]] bool done() const { return level_ + 1 == levels_ && progress_ >= 1; }

 private:
  struct Task {
    Chunk chunk;
    Time origin;
  };

  [[nodiscard]] Workload level_workload() const { return {workload_.size, jobs_}; }
  void choose_level(int level);
  [[nodiscard]] Starts incumbent_on_this_level() const;
  void begin_annealing(Starts starts);
  [[nodiscard]] Starts refined_to(int level, const Starts& coarse, Budget& budget) const;
  void offer_without_annealing(Budget& budget);
  void enter_next_level(Budget& budget);
  [[nodiscard]] double work_for_this_level(double work_left) const;
  void cut_chunks();
  void keep_best();

  Workload workload_;
  Time max_wait_;
  Starts& incumbent_;
  StartingPoint starting_point_;
  Random random_;
  bool one_width_;
  int levels_;
  double beam_share_;
  Cooling cooling_;
  std::int64_t tick_ = 1;  // Of the coarse grid.
  double mean_weight_ = 0;
  double mean_length_ = 0;
  double mean_area_ = 0;  // Of the level.

  double progress_ = 0;  // Through the level, from 0 to 1.
  int level_ = 0;
  std::vector<Level> hierarchy_;
  std::span<const RigidJob> jobs_;  // Of the level.
  Starts starts_;
  Starts best_;
  Starts offer_;               // Of all jobs, on their own grid.
  bool offers_early_ = false;  // In this step.
  std::vector<JobIndex> order_;

  std::optional<Construction> construction_;
  std::vector<Task> tasks_;
  std::uint64_t step_seed_ = 0;
  AnnealingStep step_;
  double effort_per_work_ = 0;
};

}  // namespace flowtime::cluster
