#include "cluster/bounds/column_generation.hpp"

#include <algorithm>
#include <cmath>

#include "cluster/tuning.hpp"

namespace flowtime::cluster {

bool ColumnGeneration::needs_cuts() const {
  return workload_.size % workload_.jobs.front().processors != 0 || !has_one_width(workload_);
}

void ColumnGeneration::round(std::span<const Time> starts, double cooling, Budget& budget) {
  if (!relaxation_) relaxation_ = std::make_unique<Relaxation>(workload_, starts);
  const double stride = cooling == 0 ? 0.8 : 0.4 / (1 + 4.5 * cooling * cooling + cooling);
  // The first prices are the fluid's.
  if (rounds_ > 0) iterate(*relaxation_, std::min(25 + rounds_ / 2, 200), stride, budget);
  if (!budget.spend(2 * relaxation_->terms.size() + 8 * relaxation_->cuts.size() + 2 * workload_.jobs.size()))
    return;
  Prices prices = rounded_prices(*relaxation_, unit_);
  const std::uint64_t before = budget.spent();
  const std::optional<Int128> value =
      price_columns(*relaxation_, LagrangianCosts(workload_, unit_, prices), budget);
  if (!value) return;
  best_value_ = std::max(best_value_, *value);
  if (*value > value_ && !has_windows_) {
    value_ = *value;
    pricing_work_ = budget.spent() - before + 4 * prices.terms.size();
    prices_ = std::move(prices);
  }
  relaxation_->drop_cuts(cooling == 0 ? 1 : 3);
  if (cooling == 0) grow(budget);
  ++rounds_;
}

// The more rounds there are, the finer the detail that pays.
void ColumnGeneration::grow(Budget& budget) {
  Relaxation& relaxation = *relaxation_;
  const auto count = static_cast<double>(workload_.jobs.size());
  const double detail = std::max(1.0, rounds_ / 25.0);
  if (!budget.spend(12 * relaxation.columns.size())) return;
  const std::vector<ShareChange> changes = share_changes(relaxation);
  const std::vector<double> levels = relaxation.levels();
  if (rounds_ >= tuning.program.rounds_without_cuts && needs_cuts()) {
    const double instants_per_job = std::lerp(tuning.program.first_instants_per_job,
                                              tuning.program.instants_per_job, std::min(1.0, rounds_ / 40.0));
    add_cuts(relaxation, changes, levels,
             std::max(instants_per_job * count, std::min(2 * count, 100.0)) * std::sqrt(detail), random_,
             budget);
  }
  if (has_windows_) add_windows(relaxation, random_, budget);
  double wait = 0;
  for (std::size_t job = 0; job < workload_.jobs.size(); ++job) {
    const RigidJob& rigid = workload_.jobs[job];
    for (const Column& column : relaxation.columns_of(job)) {
      wait += column.share * static_cast<double>(rigid.weight.value) *
              static_cast<double>(column.start - rigid.release.value);
    }
  }
  refine_cells(relaxation, changes, levels, 0.4 * wait / relaxation.mean_weight / count / (detail * detail));
}

std::size_t ColumnGeneration::bytes() const {
  const std::size_t kept =
      8 * prices_.terms.size() + 48 * prices_.inequalities.size() + 16 * prices_.times.size();
  if (!relaxation_) return kept;
  return kept + 16 * relaxation_->terms.size() + 96 * relaxation_->cuts.size() +
         32 * (relaxation_->columns.size() + relaxation_->cells.size());
}

}  // namespace flowtime::cluster
