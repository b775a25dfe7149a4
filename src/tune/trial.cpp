#include "tune/trial.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compare/scorer.hpp"
#include "compare/waits.hpp"
#include "flowtime/error.hpp"
#include "model/reserves.hpp"
#include "record/holds.hpp"
#include "solve/solver.hpp"
#include "writing/figures.hpp"

namespace flowtime::tuner {
namespace {

// So many are replayed whatever the clock says, since settings without figures would be no answer.
constexpr std::size_t jobs_always_replayed = 4000;
// A replay that runs out of time is tried again on this many times fewer jobs.
constexpr std::size_t shrinkage = 8;

Jobs first_released(const Jobs& jobs, std::size_t count) {
  if (count >= jobs.size()) return jobs;
  std::vector<JobIndex> first(jobs.size());
  std::iota(first.begin(), first.end(), JobIndex{0});
  std::ranges::nth_element(first, first.begin() + static_cast<std::ptrdiff_t>(count), {}, [&](JobIndex job) {
    return std::pair{jobs[job].release, job};
  });
  first.resize(count);
  std::ranges::sort(first);
  return jobs.select(first);
}

}  // namespace

Trial::Trial(Jobs test, bool keep_holds, Site current, const Limits& limits)
    : all_(std::move(test)), keep_holds_(keep_holds), current_site_(std::move(current)), limits_(limits) {
  replay_current(all_.size());
}

void Trial::replay_current(std::size_t job_count) {
  for (;; job_count = limits_.reached() ? 0 : job_count / shrinkage) {
    const double began = limits_.elapsed();
    submitted_ = first_released(all_, std::max(job_count, jobs_always_replayed));
    replayed_ = keep_holds_ ? record::keeping_holds(submitted_) : submitted_;
    std::optional<Result> result =
        replay(current_site_, reserve::share_for_current_replay * limits_.seconds());
    if (!result) continue;
    current_ = std::move(*result);
    replay_seconds_ = limits_.elapsed() - began;
    return;
  }
}

// Nothing if the time runs out or an interrupt comes. With no clock to stop it, a replay has a limit of work.
std::optional<Result> Trial::replay(const Site& site, double seconds) const {
  const SolveOptions options{.algorithm = site ? Algorithm::slurm : Algorithm::easy, .work_limit = 0};
  const bool may_stop = replayed_.size() > jobs_always_replayed;
  if (may_stop && (limits_.stop_token().stop_requested() || seconds < 0)) return std::nullopt;
  Limits limits = Limits(options).next(may_stop ? seconds : HUGE_VAL);
  if (may_stop) limits.stop_on(limits_.stop_token());
  const Jobs there = replayed_.edited([&](Jobs::Contents& contents) { contents.source.slurm = site; });
  try {
    return from_submission(solve_within({.jobs = there,
                                         .options = options,
                                         .limits = limits,
                                         .with_bound = false,
                                         .needs_a_schedule = false}));
  } catch (const ReplayStopped& stopped) {
    if (stopped.reason != StopReason::work_limit) return std::nullopt;
    throw InputError(
        "the queue grows too long to replay, as the jobs overload the cluster; is --cluster too small?");
  }
}

Result Trial::from_submission(Result result) const {
  if (keep_holds_) record::count_from_submission(result, submitted_);
  return result;
}

void Trial::judge(const Site& tuned_site, SolveOptions search, Tuning& tuning) {
  std::optional<Result> tuned;
  while (!(tuned = replay(tuned_site, limits_.seconds_left() + reserve::grace_for_tuned_replay)))
    replay_current(0);
  tuning.test_jobs = submitted_;
  score(*tuned, tuning);
  search.initial = tuned->schedule;
  const Schedule* const current = &current_.schedule;
  const Limits limits = limits_.next(limits_.seconds_left() - replay_seconds_);
  tuning.wait_bound =
      wait_bound_of(from_submission(solve_within({replayed_, search, limits, std::span(&current, 1)})));
  if (submitted_.size() == all_.size()) return;
  tuning.notes.push_back(
      fmt::format("there was time to replay only the first {} of the {} in the second half, so the figures "
                  "are for those; {}",
                  grouped(submitted_.size()), counted(all_.size(), "job"),
                  limits_.stop_token().stop_requested() ? "let it run to its end for all"
                                                        : "raise --time-limit for all"));
}

void Trial::score(const Result& tuned, Tuning& tuning) const {
  const Scorer scorer(submitted_, 1);
  const Flows before = flows_of(submitted_, current_.completions);
  const Flows after = flows_of(submitted_, tuned.completions);
  tuning.current = scorer.overall(before);
  tuning.tuned = scorer.overall(after);
  const auto changes = [&](const Classes& classes) {
    std::vector<WaitChange> found;
    for (std::size_t at = 0; at < classes.names.size(); ++at) {
      const std::vector<JobIndex>& members = classes.members[at];
      found.push_back({classes.names[at], members.size(), summarise_waits(submitted_, before.waits, members),
                       summarise_waits(submitted_, after.waits, members)});
    }
    return found;
  };
  tuning.by_size = changes(scorer.sizes());
  tuning.by_length = changes(scorer.lengths());
  tuning.by_user = changes(category_classes(submitted_.source().users));
  std::ranges::stable_sort(tuning.by_user, {}, [](const WaitChange& user) {
    return (user.tuned.mean - user.current.mean) * static_cast<double>(user.job_count);
  });
}

}  // namespace flowtime::tuner
