#pragma once

#include <optional>

#include "compare/scorer.hpp"

namespace flowtime {

struct Observed {
  ComparisonRow row;  ///< Without its ratio.
  /// The record covers every job, and the modelled machine could have met it, so the lower bound holds for
  /// it.
  bool comparable = false;
};

/// The schedule that the trace recorded, if it recorded one. O(n log n).
std::optional<Observed> observe(const Jobs& jobs, const Scorer& scorer);

}  // namespace flowtime
