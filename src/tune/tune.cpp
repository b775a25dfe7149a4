// Learns on the first half of a log, and judges on the second. Each half is a log of its own: it starts on an
// empty cluster and has its own holds, so that nothing of the second can reach the settings.
#include "flowtime/tune.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "flowtime/error.hpp"
#include "model/reserves.hpp"
#include "options/table.hpp"
#include "record/holds.hpp"
#include "record/record.hpp"
#include "solve/solver.hpp"
#include "tune/advice.hpp"
#include "tune/learning.hpp"
#include "tune/site_files.hpp"
#include "tune/trial.hpp"
#include "writing/figures.hpp"

namespace flowtime {
namespace {

constexpr std::size_t fewest_jobs_in_a_half = 10;
constexpr std::size_t fewest_jobs_to_trust = 1000;

struct Halves {
  Jobs training;
  Jobs test;
  Number midpoint;
};

Halves split_at_midpoint(const Jobs& jobs) {
  const auto [first, last] = std::ranges::minmax_element(jobs.all(), {}, &Job::release);
  const Int128 twice_midpoint = jobs.size() == 0 ? 0 : Int128{first->release.value} + last->release.value;
  std::vector<JobIndex> earlier;
  std::vector<JobIndex> later;
  for (JobIndex job = 0; job < jobs.size(); ++job)
    (Int128{2} * jobs[job].release.value < twice_midpoint ? earlier : later).push_back(job);
  for (const auto& [half, name] : {std::pair{&earlier, "first"}, {&later, "second"}}) {
    const auto ran = static_cast<std::size_t>(
        std::ranges::count_if(*half, [&](JobIndex job) { return jobs[job].processing > Time{0}; }));
    if (ran < fewest_jobs_in_a_half) {
      throw InputError(fmt::format(
          "tune needs at least {} jobs in each half of the log's time, and the {} has {}; give a longer log",
          fewest_jobs_in_a_half, name, ran));
    }
  }
  const Grid& grid = jobs.grid();
  return {jobs.select(earlier), jobs.select(later),
          Number{2 * grid.origin + twice_midpoint, 2 * grid.ticks_per_unit}};
}

// The options that tune takes, for its search for the bound.
SolveOptions limits_of(const SolveOptions& given) {
  SolveOptions options{.time_limit = given.time_limit,
                       .work_limit = given.work_limit,
                       .memory_limit = given.memory_limit,
                       .threads = given.threads,
                       .stop_token = given.stop_token};
  options.seed = given.seed;
  return options;
}

void note_learning(Tuning& tuning, bool has_record) {
  if (!has_record)
    tuning.notes.emplace_back(
        "the log records no starts, so there are no holds to keep, and a real site would gain less than this "
        "replay does");
  if (std::min(tuning.training_job_count, tuning.test_jobs.size()) < fewest_jobs_to_trust)
    tuning.notes.push_back(fmt::format(
        "a half of the log has fewer than {} jobs, so these figures may be chance; give a longer log",
        grouped(fewest_jobs_to_trust)));
  constexpr std::size_t fewest_replays = 150;
  if (tuning.stop_reason == StopReason::interrupted) {
    tuning.notes.emplace_back("the learning was interrupted, and these are the best settings so far");
  } else if (tuning.replay_count < fewest_replays) {
    tuning.notes.push_back(
        fmt::format("the limit left room for only {}; a higher one may find better settings",
                    counted(tuning.replay_count, "replay")));
  }
}

}  // namespace

Tuning tune(const Jobs& jobs, const TuneOptions& options) {
  if (jobs.cluster() == 0)
    throw InputError(
        "tune is for a cluster; add --slurm-conf FILE, or --cluster with the number of processors");
  const SolveOptions solving = limits_of(options.solve);
  check_options(jobs, solving);
  check_ranges(tune_settings(), options);
  const Limits limits(solving);
  const auto report = [&](double share) {
    if (options.on_progress) options.on_progress(share);
  };

  const Halves halves = split_at_midpoint(jobs);
  const std::shared_ptr<const SlurmSite>& given = jobs.source().slurm;
  const SlurmSite site = given ? *given : SlurmSite{};
  const auto keeps_holds = [&](const Jobs& half) {
    return options.solve.holds ? options.solve.holds == Holds::keep : record::has_record(half);
  };
  Tuning tuning{.test_from = halves.midpoint,
                .training_job_count = halves.training.size(),
                .test_jobs = halves.test,
                .holds_kept = keeps_holds(halves.test),
                .current_policy = given ? "slurm" : "easy"};
  tuner::Trial trial(halves.test, tuning.holds_kept, given, limits);

  const double left = std::max(0.0, limits.seconds_left());
  const double learning_seconds =
      std::clamp(left - reserve::tuned_per_current_replay * trial.replay_seconds(), left / 3,
                 reserve::share_for_learning * left);
  const tuner::Learned learned = tuner::learn(
      keeps_holds(halves.training) ? record::keeping_holds(halves.training) : halves.training, site, options,
      limits.next(learning_seconds), [&](double share) { report(reserve::share_for_learning * share); });
  tuning.stop_reason = learned.stop_reason;
  tuning.replay_count = learned.replay_count;
  tuning.settings = tuner::changed_settings(site, learned.candidate);
  tuning.conf = tuner::changed_conf(site, tuning.settings, learned.candidate);
  if (const auto& score = learned.candidate.score) {
    tuning.site_factor = score->formula();
    tuning.lua = tuner::job_submit_lua(*score);
  }

  report(reserve::share_for_learning);
  const auto tuned_site = std::make_shared<SlurmSite>(site);
  tuned_site->settings = learned.candidate.settings;
  trial.judge(tuned_site, solving, tuning);

  note_learning(tuning, tuning.holds_kept || options.solve.holds);
  tuner::advise(tuning, site, learned.candidate.settings, options.max_wait_ratio);
  tuning.seconds = limits.elapsed();
  report(1);
  return tuning;
}

}  // namespace flowtime
