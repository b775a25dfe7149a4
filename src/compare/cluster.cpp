// The policies come first. Other sizes of the cluster share half of the time that then remains, and the
// search at the cluster's own size has the rest.
#include <fmt/format.h>

#include <algorithm>

#include "compare/answer.hpp"
#include "compare/models.hpp"
#include "compare/partitions.hpp"
#include "compare/sizes.hpp"
#include "flowtime/error.hpp"
#include "model/reserves.hpp"
#include "model/text.hpp"
#include "model/workload.hpp"
#include "record/holds.hpp"
#include "record/record.hpp"

namespace flowtime {
namespace {

std::vector<std::string> cluster_algorithms(const Jobs& jobs) {
  std::vector<std::string> names;
  for (const replay::Policy& policy : replay::policies_for(jobs)) names.push_back(policy.name);
  return names;
}

void check_policy_names(const Jobs& jobs, const CompareOptions& options) {
  std::vector<std::string> names = cluster_algorithms(jobs);
  for (const NamedPolicy& policy : options.policies) names.push_back(policy.name);
  const auto is_known = [&](std::string_view name) { return std::ranges::find(names, name) != names.end(); };
  if (!is_known("slurm") &&
      (options.current == "slurm" || std::ranges::count(options.built_in_policies, "slurm") > 0))
    throw InputError("the policy slurm needs the site's configuration; pass --slurm-conf FILE");
  if (!options.current.empty() && !is_known(options.current)) {
    throw InputError(fmt::format("--current: no policy is named '{}'; choose from {}",
                                 printable(options.current), printable(joined(names, ", "))));
  }
  for (const NamedSchedule& schedule : options.schedules) names.push_back(schedule.name);
  for (const std::string& name : names) {
    if (!name.ends_with(informed_suffix)) continue;
    throw InputError(fmt::format(
        "'{}' cannot name a row, as another row may have that name; choose a new one", printable(name)));
  }
}

void check_cluster_options(const Jobs& jobs, const CompareOptions& options) {
  for (const NamedPolicy& policy : options.policies) {
    if (!policy.priority) throw InputError(fmt::format("policy {} has no priority", printable(policy.name)));
  }
  check_policy_names(jobs, options);
  check_sizes(jobs, options.sizes);
}

// The bound is only on schedules that start no job during its hold.
void check_holds_are_kept(const ClusterJobs& jobs, const CompareOptions& options) {
  const auto check = [](const Jobs& held, const Schedule& schedule, std::string_view name) {
    for (const Piece& piece : schedule) {
      if (piece.start >= held[piece.job].release) continue;
      throw InputError(fmt::format(
          "{} starts job {} before its hold ends; make it with --holds keep, or pass --holds drop", name,
          printable(held.id(piece.job))));
    }
  };
  if (options.solve.initial) check(jobs.scheduled(), *options.solve.initial, "the initial schedule");
  for (const NamedSchedule& supplied : options.schedules) {
    verify_supplied(jobs.submitted, supplied, options.solve.norm);
    check(supplied.jobs ? record::keeping_holds(*supplied.jobs) : jobs.scheduled(), supplied.schedule,
          "schedule " + printable(supplied.name));
  }
}

ClusterJobs with_recorded_holds(const Jobs& jobs, const CompareOptions& options) {
  ClusterJobs both{.submitted = jobs, .holds_kept = options.solve.holds == Holds::keep};
  // At another speed, the record is of another machine.
  if (both.holds_kept || (record::has_record(jobs) && jobs.source().speed == 1))
    both.held = record::keeping_holds(jobs);
  if (both.holds_kept) check_holds_are_kept(both, options);
  return both;
}

Comparison compare_on_cluster(const Jobs& jobs, const CompareOptions& options, const Limits& limits) {
  const ClusterJobs both = with_recorded_holds(jobs, options);
  const double began = limits.elapsed();
  PartitionedComparison pools(both, options);
  const double wrapping_up = reserve::wrap_up_per_second_of_scoring * (limits.elapsed() - began);

  pools.replay_policies(limits);
  std::vector<SizeComparison> sizes = compare_sizes(both, options, limits);
  Comparison comparison =
      pools.search(limits, reserve::share_for_a_comparisons_search * limits.seconds_left() - wrapping_up);
  if (!options.sizes.empty()) add_sizes(comparison, std::move(sizes));
  return comparison;
}

std::vector<std::string> cluster_assumptions(const Jobs& jobs) {
  const Source& source = jobs.source();
  std::vector<std::string> sentences{
      fmt::format("The model has identical processors that never fail, and no {}memory, dependencies, "
                  "reservations or "
                  "limits for each user. Arrivals and run times do not react to the schedule.",
                  source.pools.empty() ? "partitions, " : ""),
      "The search (auto) knows every arrival and run time in advance, so no real scheduler can be expected "
      "to match it."};
  if (std::ranges::none_of(source.estimates, [](Time estimate) { return estimate > Time{0}; })) {
    sentences.emplace_back(
        "The jobs have no estimates (--estimate), so the policies know each run time, which real ones do "
        "not.");
  }
  if (source.seconds_per_unit == 0)
    sentences.emplace_back(
        "The input names no unit of time (--unit). Bounded slowdown and holds take it to be the second.");
  return sentences;
}

void explain_one_schedule(Comparison& comparison, const Scorer& scorer) {
  explain(comparison, comparison.cluster.emplace(cluster_figures(comparison.best, scorer)), {});
}

}  // namespace

const ComparisonModel cluster_comparison{
    .algorithm_names = cluster_algorithms,
    .check = check_cluster_options,
    .compare = compare_on_cluster,
    .assumptions = cluster_assumptions,
    .empty_certificate = [](const Jobs& jobs) { return std::optional(Certificate{jobs.cluster()}); },
    .quick_bound = [](const Jobs& jobs,
                      double /*norm*/) { return jobs.grid().cost(running_cost(jobs.all())); },
    .explain_one_row = explain_one_schedule};

}  // namespace flowtime
