#include "cluster/search/cluster_search.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "model/parallel.hpp"
#include "model/reserves.hpp"

namespace flowtime::cluster {

ClusterSearch::ClusterSearch(const Workload& workload, Starts starts, const SearchOptions& options)
    : workload_(workload),
      max_wait_(options.max_wait),
      starts_(std::move(starts)),
      wait_(weighted_wait(workload.jobs, starts_)),
      slices_(workload, starts_, {options.seed, options.wants_certificate}),
      restarts_(workload, max_wait_, options.seed),
      step_work_(tuning.steps.first_work +
                 tuning.steps.first_work_per_job * static_cast<double>(workload.jobs.size())) {}

std::uint64_t ClusterSearch::step(const Limits& allowance) {
  const Limits limits = without_reserves(allowance);
  const double seconds_left = limits.seconds_left();
  const bool is_timed = allowance.work_per_period() == unlimited_work;
  const double work_left = is_timed ? std::min(1e30, seconds_left / seconds_per_work(allowance.threads()))
                                    : static_cast<double>(allowance.work_per_period());
  if (seconds_left <= 0) stop_reason_ = StopReason::time_limit;
  if (work_left <= 0) return 0;
  if (restarts_.begun() == 0)
    is_work_scarce_ =
        work_left < tuning.bound_share.scarce_work_per_job * static_cast<double>(workload_.jobs.size());

  if (is_time_for_deferral()) return try_deferral(limits, work_left);
  if (const std::optional<Batch> batch = plan_prices_for_the_beam(work_left)) return run(*batch, limits);
  Batch batch = plan_schedule_and_bound(work_left);
  if (is_timed) batch.seconds_per_work = seconds_per_work(allowance.threads());
  return run(batch, limits);
}

std::optional<StopReason> ClusterSearch::stop_reason() const {
  return wait_ == slices_.bound() && meets_max_wait() ? StopReason::proved : stop_reason_;
}

Limits ClusterSearch::without_reserves(const Limits& allowance) const {
  const double restoring =
      deferral_ ? 2 * reserve::placing_seconds_per_job * static_cast<double>(workload_.jobs.size()) : 0;
  // Kept back from the start, or the first prices would take the time that a run has planned on.
  const double pricing_work =
      std::max(slices_.pricing_work(),
               reserve::least_pricing_work_per_job * static_cast<double>(workload_.jobs.size()));
  const double checking = reserve::certificate_work_per_pricing * pricing_work *
                          seconds_per_work(allowance.threads()) * std::min(allowance.threads(), 2U);
  return allowance.shortened_by(restoring + checking)
      .narrowed_to(allowance.threads(), allowance.memory_bytes(), unlimited_work);
}

double ClusterSearch::seconds_per_work(unsigned threads) const {
  return recent_work_ > 0 ? recent_seconds_ / recent_work_
                          : tuning.steps.first_seconds_per_work / std::min(threads, 2U);
}

bool ClusterSearch::is_time_for_deferral() const {
  return tries_for_deferral_ == 2 || (tries_for_deferral_ == 1 && restarts_.is_between_runs());
}

std::uint64_t ClusterSearch::try_deferral(const Limits& limits, double work_left) {
  --tries_for_deferral_;
  const double seconds_left = limits.seconds_left();
  if (seconds_left < 10 * reserve::placing_seconds_per_job * static_cast<double>(workload_.jobs.size()))
    return 1;
  Budget budget(std::isinf(seconds_left) ? limits : limits.shortened_by(seconds_left / 2),
                static_cast<std::uint64_t>(std::min(work_left / 2, 1e18)));
  const double share_to_beat =
      restarts_.begun() == 0 ? tuning.deferral.share_to_beat_at_first : tuning.deferral.share_to_beat_later;
  deferral_ = Deferral::find(workload_, wait_, share_to_beat, budget);
  if (deferral_) {
    tries_for_deferral_ = 0;
    merge_better(workload_.jobs, max_wait_, starts_, deferral_->restored());
    end_phase("deferral");
  }
  return 1 + budget.spent();
}

// Where jobs have one width, the bound has all the work for a while, since its prices guide the beam. A quick
// run comes first, unless it would be the only one.
std::optional<ClusterSearch::Batch> ClusterSearch::plan_prices_for_the_beam(double work_left) {
  double& spent = work_on_prices_for_the_beam_;
  const double own_work_left = tuning.bound_share.before_the_beam * (spent + work_left) - spent;
  beam_waits_for_prices_ &= !slices_.done() && own_work_left > 0;
  const bool is_its_turn =
      restarts_.is_between_runs() ||
      (restarts_.begun() == 0 && restarts_.next_is_last((1 - share_for_the_bound()) * work_left));
  if (!beam_waits_for_prices_ || !is_its_turn) return std::nullopt;
  const double work = next_step_work(work_left);
  spent += work;
  return Batch{.work = work, .bound_share = 1, .bound_work_left = own_work_left};
}

ClusterSearch::Batch ClusterSearch::plan_schedule_and_bound(double work_left) {
  const double bound_share = share_for_the_bound();
  const double schedule_share = 1 - bound_share;
  restarts_.begin_if_idle(schedule_share * work_left, starts_, deferral_ ? &*deferral_ : nullptr, slices_);
  return {.work = std::min(next_step_work(work_left),
                           restarts_.planned_work() / schedule_share / tuning.runs.least_steps),
          .bound_share = bound_share,
          .bound_work_left = bound_share * work_left,
          .schedule_work_left = schedule_share * work_left};
}

double ClusterSearch::share_for_the_bound() const {
  const auto& share = tuning.bound_share;
  if (slices_.done()) return 0;
  if (is_one_machine_ && max_wait_ == any_wait && slices_.longest_open() <= share.longest_slice_for_proof)
    return share.for_proof;
  if (workload_.jobs.size() <= most_exact_jobs && restarts_.begun() > share.runs_before_proof)
    return share.for_proof;
  if (work_on_prices_for_the_beam_ > 0 && !beam_waits_for_prices_) return share.after_the_beam;
  return is_work_scarce_ ? share.if_scarce : share.usual;
}

// Steps grow to their usual size, and shrink again near the end so that the last one is not cut short.
double ClusterSearch::next_step_work(double work_left) {
  const double usual = std::max(tuning.steps.usual_work,
                                tuning.steps.usual_work_per_job * static_cast<double>(workload_.jobs.size()));
  step_work_ = std::min(tuning.steps.growth * step_work_, usual);
  return std::min(step_work_, std::max(work_left / 3, step_work_ / 4));
}

std::uint64_t ClusterSearch::run(const Batch& batch, const Limits& limits) {
  const double began = limits.elapsed();
  const double schedule_share = 1 - batch.bound_share;
  Budget own(limits);
  const std::size_t bound_tasks =
      slices_.plan(starts_, batch.bound_share * batch.work, batch.bound_work_left, limits.memory_bytes());
  const std::size_t schedule_tasks =
      restarts_.plan(schedule_share * batch.work, batch.schedule_work_left, batch.seconds_per_work, own);

  // The longest tasks go first, so that the threads end together. Those of the schedule vary widely.
  const double long_task = tuning.steps.longest_over_mean * schedule_share * batch.work /
                           static_cast<double>(std::max<std::size_t>(schedule_tasks, 1));
  const std::size_t first = slices_.tasks_longer_than(long_task);
  const unsigned threads = batch.work < tuning.steps.least_parallel_work ? 1 : limits.threads();
  std::vector<std::uint64_t> spent(bound_tasks + schedule_tasks);
  parallel_for(spent.size(), threads, [&](std::size_t task) {
    const bool is_for_schedule = task >= first && task < first + schedule_tasks;
    // A slice that is alone may use the other threads too.
    Budget budget(is_for_schedule || bound_tasks == 1
                      ? limits
                      : limits.narrowed_to(1, limits.memory_bytes(), unlimited_work));
    if (is_for_schedule) {
      restarts_.run(task - first, budget);
    } else {
      slices_.run(task < first ? task : task - schedule_tasks, starts_, budget);
    }
    spent[task] = budget.spent();
  });

  const std::span<const std::uint64_t> on_schedule = std::span(spent).subspan(first, schedule_tasks);
  improve_schedule(on_schedule, own);
  improve_bound();
  // A step of the beam takes more than was planned, and the bound keeps its share of that.
  const double searched = std::accumulate(on_schedule.begin(), on_schedule.end(), 0.0);
  if (searched > 2 * schedule_share * batch.work)
    slices_.offer((searched / schedule_share - batch.work) * batch.bound_share);
  search_within_max_wait(batch.work / 2, own);
  wait_ = weighted_wait(workload_.jobs, starts_);
  if (slices_.bound() > wait_) throw std::logic_error("a bound is above the cost of a known schedule");

  const std::uint64_t total =
      std::accumulate(spent.begin(), spent.end(), own.spent() + workload_.jobs.size());
  recent_work_ = tuning.steps.speed_memory * recent_work_ + static_cast<double>(total);
  recent_seconds_ = tuning.steps.speed_memory * recent_seconds_ + limits.elapsed() - began;
  return total;
}

void ClusterSearch::improve_schedule(std::span<const std::uint64_t> spent, Budget& budget) {
  const std::optional<std::string_view> ended = restarts_.collect(spent);
  if (deferral_) {
    merge_better(workload_.jobs, max_wait_, starts_, deferral_->restored());
    budget.spend(12 * workload_.jobs.size());
  }
  if (ended) end_phase(*ended);
}

void ClusterSearch::improve_bound() {
  const Cost before = slices_.bound();
  const bool is_exact = slices_.has_searched_exactly();
  slices_.collect(starts_, max_wait_);
  if (slices_.bound() > before) end_phase(is_exact ? "exact" : "prices");
}

void ClusterSearch::search_within_max_wait(double work, Budget& budget) {
  if (max_wait_ == any_wait || workload_.jobs.size() > most_exact_jobs || stop_reason_) return;
  if (!max_wait_search_.improve(starts_, slices_.unit(), work, budget) || !slices_.done()) return;
  stop_reason_ = StopReason::finished;
  end_phase("exact");
}

void ClusterSearch::end_phase(std::string_view phase) {
  wait_ = weighted_wait(workload_.jobs, starts_);
  phases_.push_back({phase, wait_, slices_.bound()});
}

}  // namespace flowtime::cluster
