// The comparison on one pool of processors: a whole cluster, one of its partitions, or another size of it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compare/builder.hpp"
#include "compare/findings.hpp"
#include "replay/policies.hpp"

namespace flowtime {

/// The jobs as they were submitted, and as they are when they keep the holds of the record.
struct ClusterJobs {
  Jobs submitted;
  std::optional<Jobs> held;  ///< Where there is a record.
  bool holds_kept = false;

  /// Those that the rows and the bound are about.
  [[nodiscard]] const Jobs& scheduled() const { return holds_kept && held ? *held : submitted; }
  /// What an objective or a bound of those lacks, as their flow times count from the ends of their holds.
  [[nodiscard]] double uncounted_cost() const;
};

/// What one policy did with the jobs.
struct Replay {
  std::string name;
  RowKind kind = RowKind::policy;
  StopReason stop_reason = StopReason::finished;
  std::optional<Result> result;  ///< Where it finished. Its objective counts from the real releases.
  std::optional<std::vector<Time>> completions_as_held;
};

/// The name of the row that stands for the site's own scheduler.
std::string current_policy(const Jobs& jobs, const CompareOptions& options);

/// Call replay_policies() or add(), then search(), then finish().
class PoolComparison {
 public:
  /// The options must outlive this.
  PoolComparison(ClusterJobs jobs, const CompareOptions& options);

  [[nodiscard]] const ClusterJobs& jobs() const { return jobs_; }
  [[nodiscard]] const std::vector<Replay>& replays() const { return replays_; }
  /// Of the best row so far, and of a schedule in which no job waits beyond a hold that it keeps.
  std::optional<Progress> standing();

  /// Replays the chosen policies side by side, each within half of the time that is left.
  void replay_policies(const Limits& limits);
  /// Replays the best of the library's policies again, told the run times, unless that could change nothing.
  void replay_with_true_times(const Limits& limits);
  /// For replays that were made elsewhere.
  void add(std::vector<Replay> replays, const Limits& limits);

  /// The result is for ClusterJobs::scheduled(). Progress counts from the real releases.
  Result search(const Limits& limits, const std::function<void(const Progress&)>& on_progress);
  Comparison finish(Result best, std::vector<Comparison> partitions = {});

 private:
  [[nodiscard]] Replay replay(const replay::Policy& policy, RowKind kind, const Jobs& jobs,
                              const Limits& limits) const;
  [[nodiscard]] ComparisonRow row_of(const Replay& replay, unsigned threads) const;

  ClusterJobs jobs_;
  const CompareOptions& options_;
  ComparisonBuilder builder_;
  std::optional<Observed> observed_;
  std::vector<Replay> replays_;
};

}  // namespace flowtime
