#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "flowtime/solve.hpp"

namespace flowtime {

struct NamedSchedule {
  std::string name;
  Schedule schedule;
  /// The compared jobs on a finer grid, where the schedule needs one: what read_schedule() returns.
  std::optional<Jobs> jobs;
};

struct CompareOptions {
  /// The time limit covers all rows together. The algorithm is ignored.
  SolveOptions solve;
  std::vector<NamedSchedule> schedules;  ///< The caller's own, one row each.
  /// Keep each row's schedule, as a report needs, unless it has more than 250,000 pieces.
  bool keep_schedules = false;
};

/// Flow times in the input's units, unweighted; the objective is weighted, in the chosen norm.
struct Score {
  std::size_t job_count = 0;
  Number objective;
  double mean_flow = 0;
  double p99_flow = 0;  ///< The smallest flow time that 99% of the jobs do not exceed.
  double max_flow = 0;
};

enum class RowKind { policy, paper, best, supplied, observed };

struct ComparisonRow {
  std::string name;  ///< An algorithm's name, a supplied schedule's, or "observed".
  RowKind kind = RowKind::policy;
  std::optional<Score> score;              ///< Unset where the row did not finish.
  std::optional<double> ratio;             ///< Objective / lower bound. Unset where the bound does not apply.
  std::optional<std::size_t> preemptions;  ///< Unset for "observed": traces do not record them.
  std::string note;           ///< Why a score or a ratio is missing, or should be read with care.
  std::vector<Score> groups;  ///< In the order of Comparison::groups. Empty without a score.
  /// Only with keep_schedules. The best row's schedule is in Comparison::best; "observed" has none.
  std::optional<NamedSchedule> kept;
};

struct Comparison {
  Result best;                      ///< The row "auto". Its lower bound is the one that the ratios refer to.
  std::vector<ComparisonRow> rows;  ///< By rising objective; rows that did not finish come last.
  std::vector<std::string> groups;  ///< The values of Source::group_column, most jobs first.
  std::vector<std::string> assumptions;  ///< What the model leaves out, in sentences.
  std::string verdict;                   ///< Such as "wsrpt is between 0.4% and 1.1% above optimal."
  double seconds = 0;
};

/// Scores every algorithm, the supplied schedules and the trace's recorded times against one lower bound.
/// Throws InputError for a bad option, an invalid supplied schedule, or more than 10,000 groups.
Comparison compare(const Jobs& jobs, const CompareOptions& options = {});

}  // namespace flowtime
