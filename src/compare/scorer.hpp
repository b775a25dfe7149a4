#pragma once

#include <span>
#include <string>
#include <vector>

#include "compare/classes.hpp"
#include "flowtime/compare.hpp"

namespace flowtime {

/// Each job's flow time, on a grid that need not be the jobs' own.
struct Flows {
  static constexpr Time unknown{-1};

  std::vector<Time> ticks;
  Int128 ticks_per_unit = 1;
  std::vector<double> waits;  ///< On a cluster: in the input's units, and NaN where unknown.
  double length_factor = 1;   ///< See summarise_waits().
};

Flows flows_of(const Jobs& jobs, std::span<const Time> completions);

/// Scores flow times, for all jobs together and for each class. Jobs of unknown flow time are left out.
class Scorer {
 public:
  /// Throws InputError for more than 10,000 groups.
  Scorer(Jobs jobs, double norm);

  [[nodiscard]] const Classes& groups() const { return groups_; }
  /// On one machine there are no sizes or lengths.
  [[nodiscard]] const Classes& sizes() const { return sizes_; }
  [[nodiscard]] const Classes& lengths() const { return lengths_; }
  /// Sets the row's score, groups, classes and utilisation. O(n).
  void score(const Flows& flows, ComparisonRow& row, unsigned threads = 1) const;
  /// The same for a checked schedule in time order, with its preemptions.
  [[nodiscard]] ComparisonRow row_of(std::string name, RowKind kind, const Result& result,
                                     unsigned threads = 1) const;
  [[nodiscard]] Score overall(const Flows& flows) const;
  [[nodiscard]] std::vector<Score> by_class(const Flows& flows, const Classes& classes) const;

 private:
  [[nodiscard]] Score score_of(const Flows& flows, std::span<const JobIndex> members) const;
  [[nodiscard]] Number objective(const Flows& flows, std::span<const JobIndex> members) const;

  Jobs jobs_;
  double norm_;
  Classes groups_;
  Classes sizes_;
  Classes lengths_;
};

}  // namespace flowtime
