// What a comparison does differently under each machine model.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "compare/scorer.hpp"
#include "model/limits.hpp"

namespace flowtime {

struct ComparisonModel {
  /// The algorithms that get a row, "auto" apart, and that --policies chooses from.
  std::vector<std::string> (*algorithm_names)(const Jobs& jobs);
  /// Throws InputError for an option that the model cannot honour.
  void (*check)(const Jobs& jobs, const CompareOptions& options);
  Comparison (*compare)(const Jobs& jobs, const CompareOptions& options, const Limits& limits);
  /// What the model leaves out, in sentences.
  std::vector<std::string> (*assumptions)(const Jobs& jobs);
  /// That of a result with no bound, where the model's results always have one.
  std::optional<Certificate> (*empty_certificate)(const Jobs& jobs);
  /// The bound that needs no search.
  Number (*quick_bound)(const Jobs& jobs, double norm);
  /// Adds the model's own part to the comparison that shows one result.
  void (*explain_one_row)(Comparison& comparison, const Scorer& scorer);
};

extern const ComparisonModel one_machine_comparison;
extern const ComparisonModel cluster_comparison;

const ComparisonModel& comparison_model(const Jobs& jobs);

/// Whether CompareOptions::built_in_policies lets the algorithm of this name run.
bool is_chosen(const CompareOptions& options, std::string_view name);

}  // namespace flowtime
