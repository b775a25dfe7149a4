// The paper's algorithms find a first cut for every busy period, and only then go back to those whose cut is
// not within epsilon or did not fit in memory. A period that gets no cut follows WSRPT.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "model/edf.hpp"
#include "paper/explanation.hpp"
#include "paper/pipeline.hpp"
#include "paper/prices.hpp"
#include "single/bounds/mean_busy_time.hpp"
#include "single/norms/period_solver.hpp"
#include "single/policies/policies.hpp"
#include "solve/method.hpp"

namespace flowtime {
namespace {

class PaperPeriod final : public Part {
 public:
  PaperPeriod(JobSpan jobs, const paper::PipelineOptions& options,
              std::optional<paper::PipelineResult>& result)
      : jobs_(jobs), options_(options), result_(result) {}

  std::uint64_t improve(const Limits& allowance) override {
    Budget budget(allowance);
    paper::PipelineOptions options = options_;
    options.first_cut_only = attempts_ == 0;
    std::optional<paper::PipelineResult> result = paper::run_pipeline(jobs_, options, budget);
    if (result && (!result_ || result->guarantee < result_->guarantee)) adopt(std::move(*result));
    if (!budget.stop_reason()) {
      if (attempts_ > 0 || !result_.value().misses_epsilon) stop_reason_ = StopReason::finished;
    } else if (budget.stop_reason() == StopReason::memory_limit) {
      if (allowance.memory_bytes() < memory_wanted(allowance)) stop_reason_ = StopReason::memory_limit;
    }
    ++attempts_;
    return budget.spent();
  }

  [[nodiscard]] Standing standing() const override { return {}; }
  [[nodiscard]] std::span<const Time> completions() const override { return completions_; }
  [[nodiscard]] std::optional<StopReason> stop_reason() const override { return stop_reason_; }
  // Periods with no cut come first, the largest first; then the worst guarantee.
  [[nodiscard]] double urgency() const override {
    return result_ ? -1 / result_->guarantee : static_cast<double>(jobs_.size());
  }
  // Not a thread's share, because the cut depends on it and must not depend on the threads.
  [[nodiscard]] std::size_t memory_wanted(const Limits& /*limits*/) const override {
    constexpr std::size_t megabyte = 1 << 20;
    const std::size_t first = std::min<std::size_t>(4 * jobs_.size(), 256) * megabyte + jobs_.size() * 16'384;
    return attempts_ < 2 ? first << (2 * attempts_) : SIZE_MAX;
  }

 private:
  void adopt(paper::PipelineResult result) {
    const std::vector<Time> deadlines =
        options_.keep_segments ? result.deadlines : std::exchange(result.deadlines, {});
    completions_ = edf_completions(jobs_, deadlines);
    if (!std::ranges::equal(completions_, deadlines, std::less_equal{})) {
      throw std::logic_error("a cut's deadlines cannot be met");
    }
    result_ = std::move(result);
  }

  JobSpan jobs_;
  paper::PipelineOptions options_;
  std::optional<paper::PipelineResult>& result_;
  std::vector<Time> completions_;
  std::optional<StopReason> stop_reason_;
  int attempts_ = 0;
};

struct Tally {
  double guarantee = 0;
  Cost cut_cost;
  Cost lower_bound;
  paper::NormSum cut_norm{1};
  std::size_t set_aside = 0;
  std::size_t thinned = 0;
  std::size_t beyond_epsilon = 0;
  std::size_t unfinished = 0;
  StopReason stop_reason = StopReason::finished;
};

std::vector<std::string> notes_on(const Tally& tally, Algorithm algorithm, std::size_t period_count) {
  std::vector<std::string> notes;
  if (tally.unfinished > 0) {
    notes.push_back(fmt::format(
        "the paper's algorithm was stopped ({}) on {} of {} busy periods; those follow wsrpt instead, so the "
        "result has no guarantee",
        to_string(tally.stop_reason), tally.unfinished, period_count));
    return notes;
  }
  if (tally.thinned > 0) {
    notes.push_back(fmt::format(
        "on {} of {} busy periods {}; the guarantee allows for it", tally.thinned, period_count,
        algorithm == Algorithm::bgk ? "a segment had so many choices that its budgets were made smooth"
                                    : "the cut's table grew too large and was thinned"));
  }
  if (tally.beyond_epsilon > 0) {
    notes.push_back(
        fmt::format("the run was stopped ({}) with {} of those thinned by more than --epsilon allows",
                    to_string(tally.stop_reason), tally.beyond_epsilon));
  }
  if (tally.set_aside > 0) {
    notes.push_back(fmt::format(
        "very short jobs were set aside from the cut ({}); the guarantee allows for it", tally.set_aside));
  }
  return notes;
}

Number cut_cost_of(const Tally& tally, const Grid& grid, double norm) {
  if (norm == 1) return grid.cost(tally.cut_cost);
  return Number::approximate(static_cast<double>(tally.cut_norm.value()) * grid.cost(Cost{1}).to_double());
}

class PaperMethod final : public PeriodMethod {
 public:
  PaperMethod(const Jobs& jobs, const paper::PipelineOptions& options, bool explain, unsigned threads)
      : PeriodMethod(BusyPeriods(jobs.all())),
        jobs_(jobs),
        grid_(jobs.grid()),
        options_(options),
        threads_(threads),
        bounds_(periods_.size()),
        results_(periods_.size()) {
    if (explain) explanation_ = paper::choose_explained(periods_);
    // First, so that its time counts against the limit.
    if (options.norm != 1) norm_bound_ = quick_bound(periods_, grid_, options.norm);
  }

  [[nodiscard]] bool is_search() const override { return false; }

  Start start(std::size_t part, std::vector<Time>& completions) override {
    const JobSpan jobs = periods_[part].jobs;
    run_both(
        threads_to_start(jobs, threads_), [&] { policy_completions({Algorithm::wsrpt}, jobs, completions); },
        [&] {
          if (options_.norm == 1) bounds_[part] = mean_busy_time_bound(jobs);
        });
    paper::PipelineOptions options = options_;
    options.keep_segments =
        options.keep_segments || (explanation_ && paper::is_explained(*explanation_, part));
    return {.open = std::make_unique<PaperPeriod>(jobs, options, results_[part])};
  }

  Outcome finish(std::span<const Time> completions, StopReason reason) override {
    Outcome outcome{meet_deadlines(periods_, completions, threads_)};
    Tally tally{.guarantee = paper::plain_guarantee(options_.algorithm, options_.norm),
                .cut_norm = paper::NormSum(options_.norm),
                .stop_reason = reason};
    for (std::size_t part = 0; part < periods_.size(); ++part) add(part, tally, outcome.segments);
    outcome.lower_bound = options_.norm == 1 ? grid_.cost(tally.lower_bound) : norm_bound_;
    outcome.notes = notes_on(tally, options_.algorithm, periods_.size());
    if (tally.unfinished == 0) {
      outcome.guarantee = rounded_up(tally.guarantee);
      outcome.cut_cost = cut_cost_of(tally, grid_, options_.norm);
    }
    if (explanation_) explain(*explanation_, outcome);
    return outcome;
  }

 private:
  void explain(Explanation explanation, Outcome& outcome) const {
    for (std::size_t part = 0; part < periods_.size(); ++part) {
      const std::optional<paper::PipelineResult>& result = results_[part];
      if (!result || !paper::is_explained(explanation, part)) continue;
      paper::explain_period(periods_[part], *result, options_.algorithm, grid_, explanation);
    }
    if (std::string scope = paper::explained_scope(explanation, jobs_); !scope.empty())
      outcome.notes.push_back(std::move(scope));
    outcome.explanation = std::move(explanation);
  }

  // To three decimals, unless that would pass what epsilon allows.
  [[nodiscard]] double rounded_up(double guarantee) const {
    const double plain = paper::plain_guarantee(options_.algorithm, options_.norm);
    const double allowed = plain * (1 + options_.epsilon);
    const double rounded = std::ceil(guarantee * 1000) / 1000;
    return plain < guarantee && guarantee <= allowed ? std::min(rounded, allowed) : rounded;
  }

  void add(std::size_t part, Tally& tally, std::vector<CutSegment>& segments) const {
    const std::optional<paper::PipelineResult>& result = results_[part];
    tally.lower_bound += result ? std::max(bounds_[part], result->lower_bound) : bounds_[part];
    if (!result) {
      ++tally.unfinished;
      return;
    }
    tally.guarantee = std::max(tally.guarantee, result->guarantee);
    tally.cut_cost += result->cut_cost;
    tally.cut_norm.add(result->cut_norm);
    tally.set_aside += result->set_aside;
    tally.thinned += result->thinned ? 1 : 0;
    tally.beyond_epsilon += result->misses_epsilon ? 1 : 0;
    if (!options_.keep_segments) return;
    const BusyPeriod period = periods_[part];
    for (const auto& [job, start, end, chosen] : result->segments) {
      segments.push_back({period.index[job], period.start + start, period.start + end, chosen});
    }
  }

  const Jobs& jobs_;
  const Grid& grid_;
  paper::PipelineOptions options_;
  unsigned threads_;
  Number norm_bound_;
  std::vector<Cost> bounds_;
  std::vector<std::optional<paper::PipelineResult>> results_;
  std::optional<Explanation> explanation_;
};

}  // namespace

std::unique_ptr<Method> make_paper_method(const Task& task) {
  const SolveOptions& options = task.options;
  return std::make_unique<PaperMethod>(
      task.jobs,
      paper::PipelineOptions{.algorithm = options.algorithm,
                             .norm = options.norm,
                             .short_jobs = options.short_jobs,
                             .epsilon = options.epsilon.value_or(paper::default_epsilon),
                             .keep_segments = task.jobs.size() <= most_jobs_with_segments},
      options.explain, task.limits.threads());
}

}  // namespace flowtime
