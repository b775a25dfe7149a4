#include "compare/scorer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "compare/measures.hpp"
#include "compare/waits.hpp"
#include "model/machine_model.hpp"
#include "model/parallel.hpp"

namespace flowtime {
namespace {

constexpr long double largest_exact = 1e37L;

// A piece that starts where its job's last one ended continues it, as a supplied schedule may have it.
std::size_t count_preemptions(const Jobs& jobs, const Schedule& in_time_order) {
  std::vector<bool> started(jobs.size());
  std::size_t count = 0;
  const Piece* last = nullptr;
  for (const Piece& piece : in_time_order) {
    if (piece.start == piece.end) continue;
    if (started[piece.job] && (last->job != piece.job || last->end != piece.start)) ++count;
    started[piece.job] = true;
    last = &piece;
  }
  return count;
}

// What a score has beyond flow times. Each is null where the model has no such thing.
struct ScoringModel {
  decltype(&count_preemptions) preemptions = nullptr;
  decltype(&waits_of) waits = nullptr;
  decltype(&summarise_waits) summarise = nullptr;
  decltype(&utilisation_of) utilisation = nullptr;
  decltype(&size_classes) sizes = nullptr;
  decltype(&length_classes) lengths = nullptr;
};

constexpr ByModel<ScoringModel> scoring{.one_machine = {.preemptions = count_preemptions},
                                        .cluster = {.waits = waits_of,
                                                    .summarise = summarise_waits,
                                                    .utilisation = utilisation_of,
                                                    .sizes = size_classes,
                                                    .lengths = length_classes}};

}  // namespace

Flows flows_of(const Jobs& jobs, std::span<const Time> completions) {
  Flows flows{std::vector<Time>(jobs.size()), jobs.grid().ticks_per_unit};
  for (std::size_t job = 0; job < jobs.size(); ++job) flows.ticks[job] = completions[job] - jobs[job].release;
  if (const auto waits = scoring[jobs].waits) flows.waits = waits(jobs, completions);
  return flows;
}

Scorer::Scorer(Jobs jobs, double norm) : jobs_(std::move(jobs)), norm_(norm), groups_(group_classes(jobs_)) {
  if (const auto sizes = scoring[jobs_].sizes) sizes_ = sizes(jobs_);
  if (const auto lengths = scoring[jobs_].lengths) lengths_ = lengths(jobs_);
}

Score Scorer::overall(const Flows& flows) const {
  std::vector<JobIndex> everyone(jobs_.size());
  std::iota(everyone.begin(), everyone.end(), JobIndex{0});
  return score_of(flows, everyone);
}

std::vector<Score> Scorer::by_class(const Flows& flows, const Classes& classes) const {
  std::vector<Score> scores;
  scores.reserve(classes.members.size());
  for (const auto& members : classes.members) scores.push_back(score_of(flows, members));
  return scores;
}

void Scorer::score(const Flows& flows, ComparisonRow& row, unsigned threads) const {
  if (const auto utilisation = scoring[jobs_].utilisation) row.utilisation = utilisation(jobs_, flows.waits);
  const std::array<std::function<void()>, 4> parts{[&] { row.score = overall(flows); },
                                                   [&] { row.groups = by_class(flows, groups_); },
                                                   [&] { row.size_classes = by_class(flows, sizes_); },
                                                   [&] { row.length_classes = by_class(flows, lengths_); }};
  parallel_for(parts.size(), threads_for(jobs_.size(), threads), [&](std::size_t part) { parts[part](); });
}

ComparisonRow Scorer::row_of(std::string name, RowKind kind, const Result& result, unsigned threads) const {
  ComparisonRow row{.name = std::move(name), .kind = kind, .preemptions = 0};
  if (const auto count = scoring[jobs_].preemptions) row.preemptions = count(result.jobs, result.schedule);
  score(flows_of(result.jobs, result.completions), row, threads);
  // The checker's value, to the last digit in any norm.
  if (row.score) row.score->objective = result.objective;
  return row;
}

Score Scorer::score_of(const Flows& flows, std::span<const JobIndex> members) const {
  std::vector<Time> known;
  known.reserve(members.size());
  Int128 total = 0;
  for (const JobIndex job : members) {
    if (flows.ticks[job] == Flows::unknown) continue;
    known.push_back(flows.ticks[job]);
    total += flows.ticks[job].value;
  }
  std::optional<Waits> waits;
  if (const auto summarise = scoring[jobs_].summarise)
    waits = summarise(jobs_, flows.waits, members, flows.length_factor);
  if (known.empty()) return {.waits = waits};
  const auto in_units = [&](Int128 ticks) { return Number{ticks, flows.ticks_per_unit}.to_double(); };
  const auto p99 = known.begin() + p99_position(known.size());
  std::nth_element(known.begin(), p99, known.end());
  return {.job_count = known.size(),
          .objective = objective(flows, members),
          .mean_flow = in_units(total) / static_cast<double>(known.size()),
          .p99_flow = in_units(p99->value),
          .max_flow = in_units(std::max_element(p99, known.end())->value),
          .waits = waits,
          .measures = further_measures({jobs_, members, flows.waits, flows.ticks, flows.ticks_per_unit})};
}

Number Scorer::objective(const Flows& flows, std::span<const JobIndex> members) const {
  const auto cost = [&](JobIndex job) {
    return (jobs_[job].weight * std::max(flows.ticks[job], Time{0})).value;
  };
  Int128 largest = 0;
  Int128 total = 0;
  bool overflowed = false;
  for (const JobIndex job : members) {
    largest = std::max(largest, cost(job));
    overflowed |= __builtin_add_overflow(total, cost(job), &total);
  }
  if (largest == 0) return {};
  const Int128 steps = jobs_.grid().weight_steps_per_unit;
  const long double per_unit =
      static_cast<long double>(flows.ticks_per_unit) * static_cast<long double>(steps);
  if (per_unit <= largest_exact && (std::isinf(norm_) || (norm_ == 1 && !overflowed))) {
    return Number{norm_ == 1 ? total : largest, flows.ticks_per_unit * steps};
  }
  // Relative to the largest term, so that no power overflows.
  long double powers = 0;
  for (const JobIndex job : members)
    powers += std::pow(static_cast<double>(cost(job)) / static_cast<double>(largest), norm_);
  return Number::approximate(
      static_cast<double>(std::pow(powers, 1.0L / norm_) * static_cast<long double>(largest) / per_unit));
}

}  // namespace flowtime
