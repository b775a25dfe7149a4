#include "compare/builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "compare/coarse_schedule.hpp"
#include "compare/models.hpp"
#include "compare/wording.hpp"
#include "flowtime/error.hpp"
#include "model/reserves.hpp"
#include "model/rounding.hpp"
#include "model/text.hpp"
#include "solve/outcome.hpp"

namespace flowtime {
namespace {

constexpr std::size_t most_kept_pieces = 250'000;
constexpr std::string_view no_time_to_search =
    "no time was left for the search, so this is the best of the other rows.";

// Nothing for an objective below the bound, beyond the rounding of the input: the bound is not about it.
std::optional<double> ratio_to(const Number& bound, const Number& objective) {
  if (objective == bound) return 1;
  const double ratio = objective.to_double() / bound.to_double();
  if (!std::isfinite(ratio) || ratio < 1 - 1e-8) return std::nullopt;
  return std::max(ratio, 1.0);
}

void add_ratio(Observed& observed, const Number& bound) {
  ComparisonRow& row = observed.row;
  if (!observed.comparable || !row.score) return;
  row.ratio = ratio_to(bound, row.score->objective);
  if (row.score->objective < bound && !row.ratio)
    row.note = "no ratio: the record beats the bound, so the real system was faster than the modelled one.";
}

// By insertion, which is stable and far less code for the compiler than std::stable_sort.
std::vector<ComparisonRow> by_objective(std::vector<ComparisonRow> rows) {
  std::vector<ComparisonRow> sorted;
  for (ComparisonRow& row : rows) {
    const auto worse = [&](const ComparisonRow& other) {
      return row.score && (!other.score || row.score->objective < other.score->objective);
    };
    const auto place = std::find_if(sorted.begin(), sorted.end(), worse);
    sorted.insert(place, std::move(row));
  }
  return sorted;
}

}  // namespace

Verdict verify_supplied(const Jobs& jobs, const NamedSchedule& supplied, double norm) {
  const Jobs& own = supplied.jobs ? *supplied.jobs : jobs;
  if (own.size() != jobs.size() || own.cluster() != jobs.cluster() ||
      own.grid().weight_steps_per_unit != jobs.grid().weight_steps_per_unit) {
    throw InputError(fmt::format("schedule {} is of other jobs", printable(supplied.name)));
  }
  Verdict verdict = verify(own, supplied.schedule, norm);
  if (verdict.valid) return verdict;
  throw InputError(fmt::format("schedule {} is not valid: {}", printable(supplied.name), verdict.violation));
}

bool has_finished(const Result& result) {
  return result.stop_reason == StopReason::finished || result.stop_reason == StopReason::proved;
}

ComparisonRow unfinished_row(std::string name, RowKind kind, StopReason reason) {
  std::string words{to_string(reason)};
  std::replace(words.begin(), words.end(), '_', ' ');
  return {.name = std::move(name), .kind = kind, .note = fmt::format("did not finish: {}.", words)};
}

double seconds_for_a_first_answer(std::size_t jobs) {
  const double needed = reserve::first_answer_seconds_per_job * static_cast<double>(jobs);
  return std::max(0.0, needed - reserve::unnoticed_seconds);
}

bool is_too_late_to_search(std::size_t jobs, const Limits& limits) {
  const double seconds = seconds_for_a_first_answer(jobs);
  return seconds > 0 && limits.shortened_by(seconds).reached();
}

std::function<void(const Progress&)> timed_by(const Limits& limits, const CompareOptions& options) {
  if (!options.solve.on_progress) return nullptr;
  return [&](const Progress& now) {
    options.solve.on_progress({limits.elapsed(), now.objective, now.lower_bound});
  };
}

SolveOptions options_for_row(const CompareOptions& options, Algorithm algorithm) {
  SolveOptions own = options.solve;
  own.algorithm = algorithm;
  own.initial.reset();
  own.on_progress = nullptr;
  own.gap = 0;
  own.max_wait.reset();
  own.certify = own.explain = own.trace = false;
  return own;
}

ComparisonBuilder::ComparisonBuilder(Jobs jobs, Jobs scheduled, const CompareOptions& options)
    : jobs_(std::move(jobs)),
      scheduled_(std::move(scheduled)),
      options_(options),
      scorer_(jobs_, options.solve.norm),
      threads_(Limits(options.solve).threads()) {
  for (const NamedSchedule& schedule : options.schedules) add_supplied(schedule);
}

ComparisonRow ComparisonBuilder::scored(std::string name, RowKind kind, const Result& result,
                                        unsigned threads) const {
  ComparisonRow row = scorer_.row_of(std::move(name), kind, result, threads);
  if (options_.keep_schedules && kind != RowKind::best && result.schedule.size() <= most_kept_pieces)
    row.kept = NamedSchedule{row.name, result.schedule, result.jobs};
  return row;
}

void ComparisonBuilder::offer_as_start(const Schedule& schedule, const Number& objective) {
  double excess = 0;
  if (const auto limit = options_.solve.max_wait) {
    Time longest;
    for (const Piece& piece : schedule)
      longest = std::max(longest, piece.start - scheduled_[piece.job].release);
    excess = std::max(0.0, jobs_.grid().duration(longest).to_double() - *limit);
  }
  if (!start_ ||
      (start_->excess_wait != excess ? excess < start_->excess_wait : objective < start_->objective))
    start_ = Start{schedule, objective, excess};
}

std::optional<Progress> ComparisonBuilder::standing() {
  if (!start_) return std::nullopt;
  const Number bound = RoundingMargin(scheduled_, options_.solve.norm).lowered(quick_bound());
  return Progress{.objective = start_->objective.to_double(), .lower_bound = bound.to_double()};
}

void ComparisonBuilder::add_supplied(const NamedSchedule& supplied) {
  Verdict verdict = verify_supplied(jobs_, supplied, options_.solve.norm);
  Result result{.jobs = supplied.jobs.value_or(jobs_),
                .objective = verdict.objective,
                .schedule = supplied.schedule,
                .completions = std::move(verdict.completions)};
  std::ranges::sort(result.schedule, {}, &Piece::start);
  add(scored(supplied.name, RowKind::supplied, result));
  const Grid& grid = result.jobs.grid();
  const bool same_grid =
      grid.ticks_per_unit == jobs_.grid().ticks_per_unit && grid.origin == jobs_.grid().origin;
  if (options_.no_search) return;
  if (same_grid) return offer_as_start(result.schedule, result.objective);
  const Schedule coarse = on_own_grid(jobs_, result.jobs, result.schedule);
  offer_as_start(coarse, verify_supplied(jobs_, {supplied.name, coarse}, options_.solve.norm).objective);
}

SolveOptions ComparisonBuilder::search_options() const {
  SolveOptions options = options_.solve;
  options.algorithm = Algorithm::automatic;
  return options;
}

Result ComparisonBuilder::search(const Limits& limits, std::function<void(const Progress&)> on_progress,
                                 std::optional<std::span<const Schedule* const>> policy_schedules) {
  SolveOptions options = search_options();
  if (options.initial)
    offer_as_start(*options.initial, verify(jobs_, *options.initial, options.norm).objective);
  // Where no policy finished, or a certificate is wanted, the search's first answer stands in.
  if (start_ && !options.certify && (options_.no_search || is_too_late_to_search(jobs_.size(), limits)))
    return best_offered(std::move(start_->schedule), limits);
  options.on_progress = std::move(on_progress);
  if (start_) options.initial = std::move(start_->schedule);
  return solve_within({scheduled_, options, options_.no_search ? limits.next(0) : limits, policy_schedules});
}

Result ComparisonBuilder::best_offered(Schedule schedule, const Limits& limits) {
  const ComparisonModel& model = comparison_model(jobs_);
  Outcome outcome{.schedule = std::move(schedule), .certificate = model.empty_certificate(jobs_)};
  if (!options_.no_search) {
    outcome.lower_bound = quick_bound();
    outcome.stop_reason = limits.reached().value_or(StopReason::time_limit);
    outcome.notes.emplace_back(no_time_to_search);
  }
  return checked_result({scheduled_, search_options(), limits}, std::move(outcome));
}

const Number& ComparisonBuilder::quick_bound() {
  if (!quick_bound_) quick_bound_ = comparison_model(jobs_).quick_bound(scheduled_, options_.solve.norm);
  return *quick_bound_;
}

Comparison ComparisonBuilder::finish(Result best, std::optional<Observed> observed) {
  rows_.insert(rows_.begin(), scored(std::string{to_string(best.algorithm)}, RowKind::best, best, threads_));
  if (std::ranges::count(best.notes, no_time_to_search) > 0) rows_.front().note = no_time_to_search;
  if (!options_.no_search) {
    // With rounded input, even an optimal result's bound is a little below its objective.
    const Number& bound = best.status == Status::optimal ? best.objective : best.lower_bound;
    for (ComparisonRow& row : rows_) {
      if (row.score) row.ratio = ratio_to(bound, row.score->objective);
    }
    if (observed) add_ratio(*observed, bound);
  }
  if (observed) {
    std::optional<NamedSchedule>& kept = observed->row.kept;
    if (kept && (!options_.keep_schedules || kept->schedule.size() > most_kept_pieces)) kept.reset();
    add(std::move(observed->row));
  }
  Comparison comparison{.best = std::move(best),
                        .rows = by_objective(std::move(rows_)),
                        .groups = scorer_.groups().names,
                        .assumptions = assumptions_of(jobs_),
                        .searched = !options_.no_search};
  comparison.verdict = verdict_of(comparison);
  return comparison;
}

}  // namespace flowtime
