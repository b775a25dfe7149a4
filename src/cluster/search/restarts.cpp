#include "cluster/search/restarts.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flowtime::cluster {
namespace {

RunPlan plan_for(const Workload& workload, double work_per_job) {
  const auto is_affordable = [&](const RunPlan& plan) { return plan.least_work_per_job <= work_per_job; };
  if (has_one_width(workload)) {
    RunPlan plan = tuning.runs.plan_for_one_width;
    if (!is_affordable(plan)) plan.beam_share = 0;
    return plan;
  }
  return *(std::ranges::partition_point(tuning.runs.plans, is_affordable) - 1);
}

}  // namespace

int Restarts::runs_at_once() const { return workload_.jobs.size() <= tuning.runs.most_jobs_for_two ? 2 : 1; }

double Restarts::next_work_per_job() const {
  const auto& runs = tuning.runs;
  return begun_ == 0
             ? std::max(runs.first_work_per_job, runs.least_work / static_cast<double>(workload_.jobs.size()))
             : std::min(runs.growth * work_per_job_, runs.most_work_per_job);
}

bool Restarts::next_is_last(double work_left) const {
  const double room = work_left / runs_at_once() / static_cast<double>(workload_.jobs.size());
  return room <
         std::min(tuning.runs.last_run_stretch * next_work_per_job(), 1.5 * tuning.runs.most_work_per_job);
}

void Restarts::begin_if_idle(double work_left, Starts& best, Deferral* deferral, const SlicedBound& slices) {
  if (!runs_.empty()) return;
  const auto jobs = static_cast<double>(workload_.jobs.size());
  const int count = runs_at_once();
  const bool is_last = next_is_last(work_left);
  work_per_job_ = next_work_per_job();
  RunPlan plan = plan_for(workload_, is_last ? work_left / count / jobs : work_per_job_);
  // The first runs are too short to do without the best schedule.
  const bool is_early = begun_ < (count == 1 ? 4 : 2);
  for (int run = 0; run < count; ++run) {
    // Where there is time for it, every other run may bring deferred jobs forward again.
    const bool defers = deferral != nullptr && (begun_ % 2 == 0 || (count == 1 && is_early));
    // Bundles help on some stretches and harm on others, so of two runs one does without.
    if (run == 1) plan.largest_bundle = 0;
    StartingPoint from = StartingPoint::beam;
    if (is_early || (deferral != nullptr && !defers)) from = StartingPoint::beam_and_incumbent;
    runs_.push_back({std::make_unique<MultilevelAnnealing>(defers ? deferral->workload() : workload_,
                                                           max_wait_, defers ? deferral->best() : best,
                                                           slices, from, plan, Random(++begun_, seed_)),
                     is_last ? HUGE_VAL : work_per_job_ * jobs});
  }
}

double Restarts::planned_work() const {
  if (runs_.front().work_left == HUGE_VAL) return HUGE_VAL;
  return work_per_job_ * static_cast<double>(workload_.jobs.size()) * static_cast<double>(runs_.size());
}

std::size_t Restarts::plan(double work, double work_left, double seconds_per_work, Budget& budget) {
  const auto count = static_cast<double>(runs_.size());
  std::size_t tasks = 0;
  for (Run& run : runs_) {
    const double own_work_left = std::min(std::max(run.work_left, 0.0), work_left / count);
    tasks += run.tasks = run.annealing->plan(work / count, own_work_left, seconds_per_work, budget);
  }
  return tasks;
}

void Restarts::run(std::size_t task, Budget& budget) {
  auto run = runs_.begin();
  for (; task >= run->tasks; ++run) task -= run->tasks;
  run->annealing->run(task, budget);
}

std::optional<std::string_view> Restarts::collect(std::span<const std::uint64_t> spent) {
  std::optional<std::string_view> ended;
  for (Run& run : runs_) {
    const std::span<const std::uint64_t> own = spent.first(run.tasks);
    spent = spent.subspan(run.tasks);
    const double work = std::accumulate(own.begin(), own.end(), 0.0);
    if (const std::optional<std::string_view> phase = run.annealing->collect(work)) ended = phase;
    run.work_left -= work;
  }
  std::erase_if(runs_, [](const Run& run) { return run.annealing->done(); });
  return ended;
}

}  // namespace flowtime::cluster
