#include "single/norms/holder_bound.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "model/edf.hpp"
#include "single/bounds/density.hpp"
#include "single/norms/power.hpp"

namespace flowtime {
namespace {

// Weight x (mean busy time + half the length - release) for each job, when the densest runs first.
std::vector<double> relaxed_costs(JobSpan jobs, std::span<const double> densities) {
  Schedule pieces;
  run_edf(jobs, keys_by_falling(densities), pieces);
  std::vector<Int128> moments(jobs.size());
  for (const Piece& piece : pieces) {
    const Job& job = jobs[piece.job];
    const Int128 twice_middle = Int128{(piece.start - job.release).value} + (piece.end - job.release).value;
    moments[piece.job] += (piece.end - piece.start).value * twice_middle;
  }
  std::vector<double> costs(jobs.size());
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const double length = real(jobs[job].processing);
    costs[job] = real(jobs[job].weight) * (static_cast<double>(moments[job]) / length + length) / 2;
  }
  return costs;
}

}  // namespace

HolderBound::HolderBound(JobSpan jobs, double norm, std::span<const double> costs,
                         std::vector<double> prepared)
    : jobs_(jobs),
      norm_(norm),
      costs_(jobs.size(),
             2 * std::accumulate(costs.begin(), costs.end(), 0.0) / static_cast<double>(jobs.size())),
      prepared_(std::move(prepared)) {}

std::vector<double> HolderBound::prepare(JobSpan jobs) {
  std::vector<double> densities(jobs.size());
  std::ranges::transform(jobs, densities.begin(), [](const Job& job) { return density(job); });
  return relaxed_costs(jobs, densities);
}

std::vector<double> HolderBound::densities() const {
  // Smaller multipliers add nothing, and would lose precision as denormal numbers.
  constexpr double negligible = 1e-200;
  const double largest = std::max(1.0, *std::max_element(costs_.begin(), costs_.end()));
  std::vector<double> densities(jobs_.size());
  for (std::size_t job = 0; job < jobs_.size(); ++job) {
    const double multiplier = power(costs_[job] / largest, norm_ - 1);
    if (multiplier > negligible) densities[job] = multiplier * density(jobs_[job]);
  }
  return densities;
}

double HolderBound::step() {
  // The rounded densities define the multipliers, so the order of the densest-first schedule is exact.
  std::vector<double> multipliers = densities();
  const std::vector<double> relaxed =
      prepared_.empty() ? relaxed_costs(jobs_, multipliers) : std::exchange(prepared_, {});
  const double share = 2 / (++steps_ + 2 * norm_);
  CompensatedSum sum;
  for (std::size_t job = 0; job < jobs_.size(); ++job) {
    if (multipliers[job] > 0) multipliers[job] /= density(jobs_[job]);
    sum.add(multipliers[job] * relaxed[job]);
    costs_[job] += share * (relaxed[job] - costs_[job]);
  }
  return sum.value() > 0 ? rounded_down(sum.value() / norm_of(multipliers, norm_ / (norm_ - 1))) : 0;
}

std::vector<Time> HolderBound::suggested_deadlines() const {
  const auto end = static_cast<double>(total_processing(jobs_).value);
  std::vector<Time> deadlines(jobs_.size());
  for (std::size_t job = 0; job < jobs_.size(); ++job) {
    const double weight = real(jobs_[job].weight);
    const double deadline = weight > 0 ? real(jobs_[job].release) + costs_[job] / weight : end;
    deadlines[job] = Time{static_cast<std::int64_t>(std::min(deadline, end))};
  }
  return deadlines;
}

}  // namespace flowtime
