// The second half of a log under the current settings and under the tuned ones, through the same driver and
// checker as every other schedule. Where time is short or an interrupt comes, only its first jobs are
// replayed.
#pragma once

#include "flowtime/tune.hpp"
#include "model/limits.hpp"
#include "model/slurm_site.hpp"

namespace flowtime::tuner {

class Trial {
 public:
  using Site = std::shared_ptr<const SlurmSite>;

  /// Replays the current settings, or EASY backfilling where there are none.
  Trial(Jobs test, bool keep_holds, Site current, const Limits& limits);

  /// What that replay took.
  [[nodiscard]] double replay_seconds() const { return replay_seconds_; }
  /// Gives `tuning` its test jobs and all their figures. The search for the bound has the time that is left.
  void judge(const Site& tuned, SolveOptions search, Tuning& tuning);

 private:
  void replay_current(std::size_t job_count);
  [[nodiscard]] std::optional<Result> replay(const Site& site, double seconds) const;
  [[nodiscard]] Result from_submission(Result result) const;
  void score(const Result& tuned, Tuning& tuning) const;

  Jobs all_;
  Jobs submitted_;  // The first of them.
  Jobs replayed_;   // The same, with any holds.
  bool keep_holds_;
  Site current_site_;
  const Limits& limits_;
  Result current_;
  double replay_seconds_ = 0;
};

}  // namespace flowtime::tuner
