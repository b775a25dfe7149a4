#include "compare/pool_comparison.hpp"

#include <algorithm>
#include <atomic>

#include "compare/answer.hpp"
#include "compare/forecast.hpp"
#include "compare/models.hpp"
#include "compare/waits.hpp"
#include "model/parallel.hpp"
#include "model/reserves.hpp"
#include "solve/holds.hpp"

namespace flowtime {
namespace {

// The library's policies come first.
std::vector<replay::Policy> chosen_policies(const Jobs& jobs, const CompareOptions& options) {
  std::vector<replay::Policy> policies = replay::policies_for(jobs);
  const std::string current = current_policy(jobs, options);
  std::erase_if(policies, [&](const replay::Policy& policy) {
    return policy.name != current && !is_chosen(options, policy.name);
  });
  for (const NamedPolicy& own : options.policies)
    policies.push_back(replay::by_priority(own.name, own.priority));
  return policies;
}

bool has_wrong_estimates(const Jobs& jobs) {
  const std::vector<Time>& estimates = jobs.source().estimates;
  for (std::size_t job = 0; job < estimates.size(); ++job) {
    const bool is_raised = estimates[job] < jobs[job].processing && jobs.source().overruns == Overruns::raise;
    if (jobs[job].processing > Time{0} && estimates[job] != jobs[job].processing && !is_raised) return true;
  }
  return false;
}

// Among the built-in policies that finished. As in best_policy(), the current one wins ties.
const Replay* best_replay(std::span<const Replay> replays, std::string_view current,
                          bool (*counts)(Algorithm)) {
  const Replay* best = nullptr;
  Number least;
  for (const Replay& made : replays) {
    if (!made.result || replay::find_policy(made.name) == nullptr || !counts(made.result->algorithm))
      continue;
    const Number& objective = made.result->objective;
    if (best != nullptr && (objective > least || (objective == least && made.name != current))) continue;
    best = &made;
    least = objective;
  }
  return best;
}

}  // namespace

double ClusterJobs::uncounted_cost() const {
  return holds_kept ? submitted.grid().cost(record::held_cost(scheduled())).to_double() : 0;
}

std::string current_policy(const Jobs& jobs, const CompareOptions& options) {
  if (!options.current.empty()) return options.current;
  const std::vector<replay::Policy> policies = replay::policies_for(jobs);
  return std::ranges::count(policies, "slurm", &replay::Policy::name) > 0 ? "slurm" : "easy";
}

PoolComparison::PoolComparison(ClusterJobs jobs, const CompareOptions& options)
    : jobs_(std::move(jobs)),
      options_(options),
      builder_(jobs_.submitted, jobs_.scheduled(), options),
      observed_(observe_cluster(jobs_.submitted, builder_.scorer())) {}

std::optional<Progress> PoolComparison::standing() {
  std::optional<Progress> progress = builder_.standing();
  if (progress) progress->lower_bound += jobs_.uncounted_cost();
  return progress;
}

Replay PoolComparison::replay(const replay::Policy& policy, RowKind kind, const Jobs& jobs,
                              const Limits& limits) const {
  Replay made{policy.name, kind};
  const Limits own = limits.next(std::max(reserve::share_for_a_replay * limits.seconds_left(),
                                          reserve::least_seconds_for_rows - limits.elapsed()));
  if (const std::optional<StopReason> reason = own.reached()) {
    made.stop_reason = *reason;
    return made;
  }
  try {
    Result result = solve_within({.jobs = jobs,
                                  .options = options_for_row(options_, policy.algorithm),
                                  .limits = own,
                                  .with_bound = false,
                                  .policy = &policy,
                                  .needs_a_schedule = false});
    made.stop_reason = result.stop_reason;
    if (jobs_.holds_kept) record::count_from_submission(result, jobs_.submitted);
    made.result = std::move(result);
  } catch (const ReplayStopped& stopped) {
    made.stop_reason = stopped.reason;
  }
  return made;
}

void PoolComparison::replay_policies(const Limits& limits) {
  const std::vector<replay::Policy> policies = chosen_policies(jobs_.submitted, options_);
  const bool holds_differ =
      jobs_.held && !jobs_.holds_kept &&
      std::ranges::any_of(jobs_.held->source().holds, [](Time hold) { return hold > Time{0}; });
  // Until a policy has finished, it may be that none will, and that only the search can give an answer.
  const Limits leaving_time = limits.shortened_by(seconds_for_a_first_answer(jobs_.submitted.size()));
  std::atomic<bool> has_answer = false;
  std::vector<Replay> replays(policies.size());
  // One thread makes both of a policy's replays, since a caller's priority is never called from two at once.
  parallel_for(policies.size(), limits.threads(), [&](std::size_t index) {
    Replay& made = replays[index];
    made = replay(policies[index], RowKind::policy, jobs_.scheduled(), has_answer ? limits : leaving_time);
    if (made.result) has_answer = true;
    if (!made.result || !jobs_.held) return;
    if (!holds_differ) {
      made.completions_as_held = made.result->completions;
    } else if (Replay held = replay(policies[index], RowKind::policy, *jobs_.held, limits); held.result) {
      made.completions_as_held = std::move(held.result->completions);
    }
  });
  add(std::move(replays), limits);
}

void PoolComparison::replay_with_true_times(const Limits& limits) {
  if (!has_wrong_estimates(jobs_.submitted)) return;
  const std::string current = current_policy(jobs_.submitted, options_);
  const Replay* const best = best_replay(replays_, current, [](Algorithm) { return true; });
  // Programs rely on the row of the best classic policy, so it stays where another policy is better.
  const Replay* const best_classic = best_replay(replays_, current, [](Algorithm algorithm) {
    return algorithm != Algorithm::easy_capped && algorithm != Algorithm::slurm;
  });
  const Jobs told = jobs_.scheduled().edited([](Jobs::Contents& jobs) { jobs.source.estimates.clear(); });
  std::vector<Replay> informed;
  for (const Replay* const made : {best, best_classic == best ? nullptr : best_classic}) {
    if (made == nullptr || !made->result || made->result->algorithm == Algorithm::fifo) continue;
    replay::Policy policy = *replay::find_policy(made->name);
    policy.name += informed_suffix;
    informed.push_back(replay(policy, RowKind::informed, told, limits));
  }
  add(std::move(informed), limits);
}

ComparisonRow PoolComparison::row_of(const Replay& replay, unsigned threads) const {
  if (!replay.result) return unfinished_row(replay.name, replay.kind, replay.stop_reason);
  ComparisonRow row = builder_.scored(replay.name, replay.kind, *replay.result, threads);
  if (replay.completions_as_held) {
    const Flows flows = flows_of(jobs_.submitted, *replay.completions_as_held);
    row.as_held = builder_.scorer().overall(flows);
    row.size_classes_as_held = builder_.scorer().by_class(flows, builder_.scorer().sizes());
  } else if (jobs_.held && replay.kind == RowKind::policy) {
    row.note = "no forecast: the replay with the holds did not finish.";
  }
  return row;
}

void PoolComparison::add(std::vector<Replay> replays, const Limits& limits) {
  std::vector<ComparisonRow> rows(replays.size());
  const auto finished =
      std::ranges::count_if(replays, [](const Replay& made) { return made.result.has_value(); });
  const unsigned threads_for_each =
      std::max(1U, limits.threads() / std::max(1U, static_cast<unsigned>(finished)));
  parallel_for(rows.size(), limits.threads(),
               [&](std::size_t index) { rows[index] = row_of(replays[index], threads_for_each); });
  for (std::size_t index = 0; index < rows.size(); ++index) {
    builder_.add(std::move(rows[index]));
    if (const auto& result = replays[index].result)
      builder_.offer_as_start(result->schedule, result->objective);
    replays_.push_back(std::move(replays[index]));
  }
}

Result PoolComparison::search(const Limits& limits, const std::function<void(const Progress&)>& on_progress) {
  std::vector<const Schedule*> schedules;
  for (const Replay& made : replays_) {
    if (made.result && made.kind == RowKind::policy && replay::find_policy(made.name) != nullptr)
      schedules.push_back(&made.result->schedule);
  }
  if (!on_progress) return builder_.search(limits, nullptr, schedules);
  const auto with_holds = [&, held = jobs_.uncounted_cost()](const Progress& now) {
    on_progress({now.seconds, now.objective + held, now.lower_bound + held});
  };
  return builder_.search(limits, with_holds, schedules);
}

Comparison PoolComparison::finish(Result best, std::vector<Comparison> partitions) {
  const Jobs& jobs = jobs_.submitted;
  restore_releases(best, jobs, options_.solve);
  const std::vector<double> recorded_waits = observed_ ? std::move(observed_->waits) : std::vector<double>{};
  const Circumstances circumstances{.max_wait = options_.solve.max_wait,
                                    .doubts = observed_ ? observed_->doubts : std::vector<std::string>{}};
  Comparison comparison = builder_.finish(std::move(best), std::move(observed_));
  comparison.partitions = std::move(partitions);
  ClusterComparison& cluster =
      comparison.cluster.emplace(cluster_figures(comparison.best, builder_.scorer()));
  cluster.current = current_policy(jobs, options_);
  cluster.holds_kept = jobs_.holds_kept;
  if (jobs_.held && !recorded_waits.empty()) {
    cluster.record =
        summarise_record(jobs, recorded_waits, jobs_.held->source().holds, builder_.scorer().sizes());
    add_forecasts(comparison, *cluster.record);
  }
  if (circumstances.max_wait) note_wait_limit(comparison, *circumstances.max_wait);
  explain(comparison, cluster, circumstances);

  PolicyCompletions completions;
  for (const Replay& made : replays_) {
    if (made.completions_as_held) {
      completions[made.name] = *made.completions_as_held;
    } else if (made.result) {
      completions[made.name] = made.result->completions;
    }
  }
  cluster.findings = findings_of(comparison, cluster, completions, circumstances.max_wait);
  return comparison;
}

}  // namespace flowtime
