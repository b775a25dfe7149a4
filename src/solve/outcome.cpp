#include "solve/outcome.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "cluster/search/list_scheduling.hpp"
#include "model/machine_model.hpp"
#include "model/parallel.hpp"
#include "model/workload.hpp"
#include "single/norms/power.hpp"
#include "solve/rounded_input.hpp"

namespace flowtime {
namespace {

// Norms 1 and infinity are exact. The others take a root, in floating point.
bool proves_optimal(const Number& bound, const Number& objective, double norm) {
  if (norm == 1 || std::isinf(norm)) return bound == objective;
  return bound_meets(bound.to_double(), objective.to_double());
}

Number certified_bound(const Jobs& jobs, const Certificate& certificate, const Outcome& outcome) {
  const CertificateVerdict verdict =
      outcome.checker ? outcome.checker->verdict(certificate)
                      : checker::verdict_on_the_grid(jobs, certificate, final_check_limits);
  if (!verdict.valid) throw std::logic_error("the solver made an invalid certificate: " + verdict.violation);
  if (verdict.bound < outcome.certified_at_least) {
    throw std::logic_error(fmt::format("the solver claimed that its prices prove {}, but they prove {}",
                                       outcome.certified_at_least.to_string(), verdict.bound.to_string()));
  }
  return verdict.bound;
}

void keep_claims(Result& result, Certificate&& certificate) { result.certificate = std::move(certificate); }

void keep_prices(Result& result, Certificate&& certificate) {
  const Cost unavoidable = running_cost(result.jobs.all());
  const double waiting_gap = relative_gap(Number{result.objective.numerator() - unavoidable.value},
                                          Number{result.lower_bound.numerator() - unavoidable.value});
  result.cluster = {result.jobs.grid().cost(unavoidable), result.certified_bound.value_or(Number{}),
                    waiting_gap, std::move(certificate)};
}

void add_certificate(Result& result, Certificate&& certificate, const Number& bound) {
  constexpr ByModel<decltype(&keep_claims)> keep{.one_machine = keep_claims, .cluster = keep_prices};
  result.certified_bound = bound;
  result.lower_bound = std::max(result.lower_bound, bound);
  keep[result.jobs](result, std::move(certificate));
}

void check_max_wait(Result& result, double max_wait) {
  Time longest;
  for (const Piece& piece : result.schedule)
    longest = std::max(longest, piece.start - result.jobs[piece.job].release);
  const Grid& grid = result.jobs.grid();
  if (result.max_wait_met.emplace(longest <= cluster::max_wait_in_ticks(max_wait, grid))) return;
  result.notes.push_back(
      fmt::format("found no schedule that keeps every wait within {}; the least maximum wait found is {}",
                  max_wait, grid.duration(longest).to_string()));
}

void set_status(Result& result) {
  if (result.lower_bound > result.objective) {
    throw std::logic_error(fmt::format("{} claimed a bound of {}, above its own schedule's {}",
                                       to_string(result.algorithm), result.lower_bound.to_string(),
                                       result.objective.to_string()));
  }
  if (proves_optimal(result.lower_bound, result.objective, result.norm) &&
      result.max_wait_met.value_or(true)) {
    result.status = Status::optimal;
    result.lower_bound = result.objective;
    if (result.stop_reason != StopReason::interrupted) result.stop_reason = StopReason::proved;
  } else if (result.stop_reason == StopReason::proved) {
    result.stop_reason = StopReason::finished;
  }
  result.gap = relative_gap(result.objective, result.lower_bound);
}

}  // namespace

double relative_gap(const Number& objective, const Number& bound) {
  if (bound == objective) return 0;
  if (objective.is_exact() && bound.is_exact() && objective.denominator() == bound.denominator()) {
    return static_cast<double>(static_cast<long double>(objective.numerator() - bound.numerator()) /
                               static_cast<long double>(objective.numerator()));
  }
  return std::max((objective.to_double() - bound.to_double()) / objective.to_double(),
                  std::numeric_limits<double>::min());
}

Result checked_result(const Task& task, Outcome outcome) {
  const SolveOptions& options = task.options;
  Verdict verdict;
  Number certified;
  run_both(
      outcome.certificate ? threads_for(task.jobs.size(), task.limits.threads()) : 1,
      [&] { verdict = verify(task.jobs, outcome.schedule, options.norm); },
      [&] {
        if (outcome.certificate) certified = certified_bound(task.jobs, *outcome.certificate, outcome);
      });
  if (!verdict.valid) {
    throw std::logic_error(
        fmt::format("{} made an invalid schedule: {}", to_string(options.algorithm), verdict.violation));
  }
  Result result{.jobs = task.jobs,
                .algorithm = options.algorithm,
                .norm = options.norm,
                .stop_reason = outcome.stop_reason,
                .objective = verdict.objective,
                .lower_bound = outcome.lower_bound,
                .schedule = std::move(outcome.schedule),
                .completions = std::move(verdict.completions),
                .guarantee = outcome.guarantee,
                .cut_cost = outcome.cut_cost,
                .segments = std::move(outcome.segments),
                .history = std::move(outcome.history),
                .notes = std::move(outcome.notes),
                .explanation = std::move(outcome.explanation),
                .trace = std::move(outcome.trace)};
  if (outcome.certificate) add_certificate(result, std::move(*outcome.certificate), certified);
  if (options.max_wait) check_max_wait(result, *options.max_wait);
  set_status(result);
  allow_for_rounding(result, options,
                     outcome.parts_optimal ? std::optional(outcome.lower_bound) : std::nullopt);
  result.seconds = task.limits.elapsed();
  result.history.push_back({result.seconds, result.objective.to_double(), result.lower_bound.to_double()});
  if (options.trace) result.trace.push_back({result.seconds, "check", result.objective, result.lower_bound});
  return result;
}

std::span<const std::string> notes_of_the_method(const Result& result) {
  return std::span{result.notes}.first(result.notes.size() - (result.max_wait_met == false ? 1 : 0));
}

}  // namespace flowtime
