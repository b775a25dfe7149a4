// The way into the driver for the library's own callers, which share one deadline among several solves.
#pragma once

#include <exception>
#include <optional>
#include <span>

#include "flowtime/solve.hpp"
#include "model/limits.hpp"

namespace flowtime {
namespace replay {
struct Policy;
}

struct Task {
  const Jobs& jobs;
  const SolveOptions& options;
  const Limits& limits;  ///< These count, and not the limits in the options.
  /// The policies' schedules, where the caller has them. A cluster's search then runs no policy itself.
  std::optional<std::span<const Schedule* const>> policy_schedules;
  bool with_bound = true;  ///< Otherwise a policy runs alone, with no bound or certificate worked out.
  const replay::Policy* policy = nullptr;  ///< On a cluster, replay this in place of the options' algorithm.
  /// Otherwise a cluster's policy that is stopped throws ReplayStopped, and spares the time for a stand-in.
  bool needs_a_schedule = true;
};

struct ReplayStopped : std::exception {
  explicit ReplayStopped(StopReason why) : reason(why) {}
  StopReason reason;
};

/// Throws InputError for an option that is out of range or not for these jobs, or an invalid initial
/// schedule.
void check_options(const Jobs& jobs, const SolveOptions& options);

/// solve(), for options that have passed check_options().
Result solve_within(const Task& task);

}  // namespace flowtime
