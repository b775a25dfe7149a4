// The automatic algorithm on one machine: every busy period starts from a rule and a quick bound, and those
// with a gap are searched.
#include <algorithm>
#include <cmath>

#include "model/edf.hpp"
#include "paper/pipeline.hpp"
#include "single/bounds/mean_busy_time.hpp"
#include "single/norms/period_solver.hpp"
#include "single/policies/policies.hpp"
#include "single/search/period_search.hpp"
#include "solve/method.hpp"

namespace flowtime {
namespace {

bool is_weightless(const Job& job) { return job.weight == Weight{0} && job.processing > Time{0}; }

// A job of weight 0 runs only when nothing else is alive, so the others can be solved without it.
BusyPeriods periods_without_weightless_jobs(std::span<const Job> jobs) {
  if (std::none_of(jobs.begin(), jobs.end(), is_weightless)) return BusyPeriods(jobs);
  std::vector<Job> weighted(jobs.begin(), jobs.end());
  std::replace_if(weighted.begin(), weighted.end(), is_weightless, Job{});
  return BusyPeriods(weighted);
}

Approximation paper_approximation(double norm) {
  const auto run = [](JobSpan jobs, double in_norm, Budget& budget) -> std::optional<ApproximateSchedule> {
    auto result = paper::run_pipeline(jobs, {.norm = in_norm}, budget);
    if (!result) return std::nullopt;
    return ApproximateSchedule{std::move(result->deadlines), result->lower_bound};
  };
  return {paper::plain_guarantee(Algorithm::arw, norm) * (1 + paper::default_epsilon), run};
}

class SumSearch final : public PeriodMethod {
 public:
  SumSearch(const Jobs& jobs, unsigned threads)
      : PeriodMethod(periods_without_weightless_jobs(jobs.all())), jobs_(jobs.all()), threads_(threads) {}

  Start start(std::size_t part, std::vector<Time>& completions) override {
    const JobSpan jobs = periods_[part].jobs;
    const std::vector<Time> initial = completions;
    std::optional<Cost> relaxed;
    run_both(
        threads_to_start(jobs, threads_), [&] { policy_completions({Algorithm::wsrpt}, jobs, completions); },
        [&] {
          if (!has_equal_weights(jobs)) relaxed = mean_busy_time_bound(jobs);
        });
    Cost objective = weighted_flow(jobs, completions);
    const Cost bound = relaxed.value_or(objective);
    if (bound < objective && !initial.empty()) {
      const PriorityOrder best =
          splice(PriorityOrder::meeting(jobs, completions), PriorityOrder::meeting(jobs, initial));
      completions.assign(best.completions().begin(), best.completions().end());
      objective = best.cost();
    }
    Start first{{Number{objective.value}, Number{bound.value}}};
    if (bound < objective) {
      first.open = std::make_unique<PeriodSearch>(jobs, completions, objective, bound, approximation_);
    }
    return first;
  }

  Outcome finish(std::span<const Time> completions, StopReason /*reason*/) override {
    if (std::any_of(jobs_.begin(), jobs_.end(), is_weightless)) periods_ = BusyPeriods(jobs_);
    return {meet_deadlines(periods_, completions, threads_)};
  }

 private:
  std::span<const Job> jobs_;
  unsigned threads_;
  Approximation approximation_ = paper_approximation(1);
};

class NormSearch final : public PeriodMethod {
 public:
  NormSearch(const Jobs& jobs, double norm, unsigned threads)
      : PeriodMethod(BusyPeriods(jobs.all())),
        norm_(norm),
        threads_(threads),
        approximation_(std::isinf(norm) ? Approximation{} : paper_approximation(norm)) {}

  Start start(std::size_t part, std::vector<Time>& completions) override {
    const JobSpan jobs = periods_[part].jobs;
    auto solver = make_period_solver(jobs, norm_, completions, quick_bound_steps(periods_), approximation_,
                                     threads_to_start(jobs, threads_));
    completions.assign(solver->completions().begin(), solver->completions().end());
    return {solver->standing(), solver->done() ? nullptr : std::move(solver)};
  }

  Outcome finish(std::span<const Time> completions, StopReason /*reason*/) override {
    return {meet_deadlines(periods_, completions, threads_)};
  }

 private:
  double norm_;
  unsigned threads_;
  Approximation approximation_;
};

}  // namespace

std::unique_ptr<Method> make_search_method(const Task& task) {
  if (task.options.norm == 1) return std::make_unique<SumSearch>(task.jobs, task.limits.threads());
  return std::make_unique<NormSearch>(task.jobs, task.options.norm, task.limits.threads());
}

}  // namespace flowtime
