// What comparisons on both machine models share: the rows, and the search, which comes last and starts from
// the best schedule of any row, so that none of them beats it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compare/observed.hpp"
#include "compare/scorer.hpp"
#include "solve/solver.hpp"

namespace flowtime {

/// Throws InputError where the schedule is of other jobs, or is not valid.
Verdict verify_supplied(const Jobs& jobs, const NamedSchedule& supplied, double norm);

/// Whether the algorithm ran to its end, so that the schedule is its own.
bool has_finished(const Result& result);
ComparisonRow unfinished_row(std::string name, RowKind kind, StopReason reason);

/// The time to keep for a search of this many jobs, so that its first answer is not noticeably late.
double seconds_for_a_first_answer(std::size_t jobs);
/// Whether less than that is left. Never so for few jobs.
bool is_too_late_to_search(std::size_t jobs, const Limits& limits);

/// The caller's on_progress, if any, with the seconds of the whole comparison. It refers to both arguments.
std::function<void(const Progress&)> timed_by(const Limits& limits, const CompareOptions& options);

/// The options for one row that is not the search's.
SolveOptions options_for_row(const CompareOptions& options, Algorithm algorithm);

class ComparisonBuilder {
 public:
  /// Adds the rows of the supplied schedules. Throws InputError for one that is not valid.
  /// `scheduled` are the jobs that the search is given, from whose releases a limit on waits counts.
  ComparisonBuilder(Jobs jobs, Jobs scheduled, const CompareOptions& options);

  [[nodiscard]] const Scorer& scorer() const { return scorer_; }
  /// May be called from several threads.
  [[nodiscard]] ComparisonRow scored(std::string name, RowKind kind, const Result& result,
                                     unsigned threads = 1) const;

  void add(ComparisonRow row) { rows_.push_back(std::move(row)); }
  /// The search starts from the best schedule offered.
  void offer_as_start(const Schedule& schedule, const Number& objective);
  /// The bound that needs no search, worked out once. One thread may call this while another adds rows.
  const Number& quick_bound();
  /// Of the best schedule offered, if any, and of that bound.
  std::optional<Progress> standing();

  /// Runs the search, whatever algorithm the options name. With CompareOptions::no_search, or when it is too
  /// late, gives the best schedule offered. See Task for the policies' schedules.
  Result search(const Limits& limits, std::function<void(const Progress&)> on_progress,
                std::optional<std::span<const Schedule* const>> policy_schedules = std::nullopt);

  /// Ranks the rows against the bound of the search's result.
  Comparison finish(Result best, std::optional<Observed> observed);

 private:
  struct Start {
    Schedule schedule;
    Number objective;
    double excess_wait = 0;  // Over the limit on waits, if there is one.
  };

  void add_supplied(const NamedSchedule& supplied);
  [[nodiscard]] SolveOptions search_options() const;
  Result best_offered(Schedule schedule, const Limits& limits);

  Jobs jobs_;
  Jobs scheduled_;
  const CompareOptions& options_;
  Scorer scorer_;
  unsigned threads_;
  std::vector<ComparisonRow> rows_;
  std::optional<Start> start_;
  std::optional<Number> quick_bound_;
};

}  // namespace flowtime
