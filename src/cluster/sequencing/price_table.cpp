#include "cluster/sequencing/price_table.hpp"

#include <algorithm>
#include <cmath>

#include "cluster/tuning.hpp"

namespace flowtime::cluster {

PriceTable::PriceTable(const Machine& machine, std::span<const double> rewards, Budget& budget)
    : job_count_(machine.jobs.size()) {
  const auto& limits = tuning.sequencing;
  const std::size_t most_cells = 1 + std::min(machine.in_proportion(limits.cells_per_job) * job_count_,
                                              limits.most_pricings / job_count_);
  const std::size_t most_rows =
      1 + std::min(limits.rows_per_job * job_count_, limits.most_table_entries / job_count_);

  cell_ticks_ = machine.busy_until / static_cast<std::int64_t>(most_cells) + 1;
  const auto last = static_cast<std::size_t>(machine.busy_until / cell_ticks_) + 1;
  cells_per_row_ = last / most_rows + 1;
  rents_.assign(last + 1, 0);
  least_.resize((last / cells_per_row_ + 1) * job_count_);

  std::vector<std::size_t> first_cells;
  std::vector<std::size_t> spans;
  for (const Machine::Job& job : machine.jobs) {
    first_cells.push_back(job.release / cell_ticks_);
    spans.push_back(job.length / cell_ticks_);
  }
  std::vector<double> least(job_count_, HUGE_VAL);
  std::vector<double> costs(
      job_count_);  // Of starting in the cell at hand, less the rent from the job's end on.
  std::span<const JobIndex> released = machine.arrivals;
  for (std::size_t cell = last + 1; cell-- > 0;) {
    while (first_cells[released.back()] > cell) released = released.first(released.size() - 1);
    const std::int64_t time = static_cast<std::int64_t>(cell) * cell_ticks_;
    double rent = rents_[std::min(cell + 1, last)];
    for (const JobIndex index : released) {
      const Machine::Job& job = machine.jobs[index];
      costs[index] = static_cast<double>(job.weight) *
                     static_cast<double>(std::max<std::int64_t>(0, time - job.release));
      if (spans[index] == 0) continue;
      costs[index] -= rents_[std::min(cell + spans[index], last)];
      if (cell < last) rent = std::max(rent, rewards[index] - costs[index]);
    }
    rents_[cell] = rent;
    for (const JobIndex job : released)
      least[job] = std::min(least[job], costs[job] + (spans[job] > 0 ? rent : 0));
    if (cell % cells_per_row_ == 0) std::ranges::copy(least, &least_[cell / cells_per_row_ * job_count_]);
  }
  const auto count = static_cast<double>(job_count_ + 8);
  margin_ = 0x1p-50 * count * count * rents_.front();
  budget.spend(last * job_count_ / 4);
}

}  // namespace flowtime::cluster
