#include "cluster/bounds/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "cluster/bounds/fluid.hpp"
#include "cluster/tuning.hpp"

namespace flowtime::cluster {
namespace {

// How long a job might wait before that costs more than it would pay at its release.
double mean_reach(const Workload& workload, const Fluid& fluid) {
  std::vector<std::int64_t> releases;
  releases.reserve(workload.jobs.size());
  for (const RigidJob& job : workload.jobs) releases.push_back(job.release.value);
  const std::vector<double> prices = fluid.prices_at(releases);
  const auto span = static_cast<double>(releases.back() - releases.front());
  double total = 0;
  for (std::size_t index = 0; index < prices.size(); ++index) {
    const RigidJob& job = workload.jobs[index];
    if (job.weight > Weight{0})
      total += std::min(span, prices[index] * area_of(job) / static_cast<double>(job.weight.value));
  }
  return total / static_cast<double>(prices.size());
}

}  // namespace

Relaxation::Relaxation(const Workload& of, std::span<const Time> starts)
    : workload(of), horizon(of.jobs.back().release.value) {
  const auto count = static_cast<double>(of.jobs.size());
  for (const RigidJob& job : of.jobs) {
    mean_weight += static_cast<double>(job.weight.value) / count;
    mean_length += static_cast<double>(job.processing.value) / count;
    horizon += job.processing.value;
  }
  std::vector<std::int64_t> times;
  const std::size_t jobs_per_two_cells = std::clamp<std::size_t>(
      of.jobs.size() / tuning.program.ample_first_cells, 2, tuning.program.most_jobs_per_two_cells);
  double wait = 0;
  std::int64_t last_end = of.jobs.front().release.value;
  for (std::size_t index = 0; index < of.jobs.size(); ++index) {
    const RigidJob& job = of.jobs[index];
    const std::int64_t start = std::min(starts[index].value, horizon - job.processing.value);
    first_column.push_back(static_cast<std::uint32_t>(columns.size()));
    columns.push_back({start, 1});
    if (start > job.release.value) columns.push_back({job.release.value});
    if (index % jobs_per_two_cells == 0)
      times.insert(times.end(), {job.release.value, start + job.processing.value});
    last_end = std::max(last_end, start + job.processing.value);
    wait += static_cast<double>(start - job.release.value);
  }
  first_column.push_back(static_cast<std::uint32_t>(columns.size()));
  std::sort(times.begin(), times.end());
  const Fluid fluid(of, 1);
  const double reach = std::max(wait / count, mean_reach(of, fluid));
  const double steps = reach / static_cast<double>(last_end - times.front()) * count;
  const double shortest =
      steps > tuning.program.most_cells_per_job ? reach / tuning.program.most_cells_per_job : 0;
  std::size_t kept = 1;
  for (const std::int64_t time : times) {
    if (static_cast<double>(time - times[kept - 1]) > shortest && time != last_end) times[kept++] = time;
  }
  times.resize(kept);
  times.push_back(last_end);
  std::vector<std::int64_t> middles(kept);
  for (std::size_t cell = 0; cell < kept; ++cell) middles[cell] = std::midpoint(times[cell], times[cell + 1]);
  cell_prices = fluid.prices_at(middles);
  for (double& price : cell_prices) price /= mean_weight;
  cells = Timeline(std::move(times));
}

std::vector<double> Relaxation::levels() const {
  std::vector<double> level(cells.size());
  std::vector<double> change(cells.size() + 1);
  for (const Cut& cut : cuts) {
    const double rent = static_cast<double>(cut.price) * cut.capacity / static_cast<double>(workload.size);
    for (const auto& [time, rise] : {std::pair{cut.start, rent}, std::pair{cut.end, -rent}}) {
      const std::size_t cell = cells.cell_of(time);
      if (cell + 1 == cells.size()) continue;
      change[cell + 1] += rise;
      level[cell] += rise * static_cast<double>(cells[cell + 1] - time) /
                     static_cast<double>(cells[cell + 1] - cells[cell]);
    }
  }
  level.pop_back();
  double running = 0;
  for (std::size_t cell = 0; cell < level.size(); ++cell) {
    running += change[cell];
    const double of_cuts = running + level[cell];
    level[cell] = cell_prices[cell] + (of_cuts * static_cast<double>(workload.size) > 1e-7 ? of_cuts : 0);
  }
  return level;
}

std::vector<std::int64_t> Relaxation::gone_by() {
  std::vector<std::int64_t> times;
  times.reserve(workload.jobs.size());
  for (const RigidJob& job : workload.jobs) {
    const std::int64_t end =
        std::ranges::max(columns_of(times.size()), {}, &Column::start).start + job.processing.value;
    times.push_back(end + (end - job.release.value) / 5);
  }
  return times;
}

void Relaxation::drop_cuts(int idle_rounds) {
  for (Cut& cut : cuts) cut.idle_rounds = cut.price > 0 ? 0 : cut.idle_rounds + 1;
  std::erase_if(cuts, [&](const Cut& cut) { return cut.idle_rounds >= idle_rounds; });
  // In time order, neighbouring cuts read the same jobs.
  std::stable_sort(cuts.begin(), cuts.end(),
                   [](const Cut& left, const Cut& right) { return left.start < right.start; });
  std::vector<Term> kept;
  kept.reserve(terms.size());
  for (Cut& cut : cuts) {
    const std::span<const Term> own = terms_of(cut);
    cut.first_term = static_cast<std::uint32_t>(kept.size());
    kept.insert(kept.end(), own.begin(), own.end());
    cut.end_term = static_cast<std::uint32_t>(kept.size());
  }
  terms = std::move(kept);
}

Prices rounded_prices(const Relaxation& relaxation, const PriceUnit& unit) {
  const double scale = relaxation.mean_weight * unit.per_step();
  const auto whole = [&](double price, std::int64_t highest) {
    // A price that is not a number becomes 0.
    return price > 0 ? std::min(highest, static_cast<std::int64_t>(std::min(price * scale + 0.5, 0x1p60)))
                     : 0;
  };
  Prices prices;
  for (std::size_t cell = 0; cell < relaxation.cells.size(); ++cell) {
    const double price = cell < relaxation.cell_prices.size() ? relaxation.cell_prices[cell] : 0;
    const std::int64_t rate = whole(price, highest_rate / relaxation.workload.size);
    if (cell > 0 && rate == prices.rates.back()) continue;
    prices.times.push_back(relaxation.cells[cell]);
    prices.rates.push_back(rate);
  }
  std::int64_t rent_left = highest_rate;
  for (const Cut& cut : relaxation.cuts) {
    const std::int64_t rate = whole(cut.price, rent_left / cut.capacity);
    if (rate == 0) continue;
    rent_left -= rate * cut.capacity;
    const std::span<const Term> terms = relaxation.terms_of(cut);
    const auto first = static_cast<std::uint32_t>(prices.terms.size());
    prices.terms.insert(prices.terms.end(), terms.begin(), terms.end());
    prices.inequalities.push_back({cut.start, cut.end, cut.capacity, first,
                                   static_cast<std::uint32_t>(prices.terms.size()), cut.window});
    prices.inequality_rates.push_back(rate);
  }
  return prices;
}

// Sorted by cell first, which leaves only a few changes to compare.
std::vector<ShareChange> share_changes(Relaxation& relaxation) {
  std::vector<ShareChange> unsorted;
  std::vector<std::uint32_t> cell_of;
  std::vector<std::uint32_t> place(relaxation.cells.size() + 1);
  for (JobIndex job = 0; job < relaxation.workload.jobs.size(); ++job) {
    for (const Column& column : relaxation.columns_of(job)) {
      if (column.share < 1e-3F) continue;
      // Sums of such multiples are exact, so a share returns to 0.
      const float share = static_cast<float>(static_cast<int>(column.share * 0x1p16F)) * 0x1p-16F;
      unsorted.push_back({column.start, job, share});
      unsorted.push_back({column.start + relaxation.workload.jobs[job].processing.value, job, -share});
    }
  }
  cell_of.reserve(unsorted.size());
  for (const ShareChange& change : unsorted)
    ++place[cell_of.emplace_back(relaxation.cells.cell_of(change.time)) + 1];
  for (std::size_t cell = 1; cell < place.size(); ++cell) place[cell] += place[cell - 1];
  std::vector<ShareChange> changes(unsorted.size());
  for (std::size_t index = 0; index < unsorted.size(); ++index)
    changes[place[cell_of[index]]++] = unsorted[index];
  for (std::size_t cell = 0; cell + 1 < place.size(); ++cell) {
    std::sort(changes.begin() + (cell == 0 ? 0 : place[cell - 1]), changes.begin() + place[cell],
              [](const ShareChange& left, const ShareChange& right) {
                return std::tie(left.time, left.job, left.change) <
                       std::tie(right.time, right.job, right.change);
              });
  }
  return changes;
}

void refine_cells(Relaxation& relaxation, std::span<const ShareChange> changes,
                  std::span<const double> levels, double threshold) {
  const auto size = static_cast<double>(relaxation.workload.size);
  std::vector<std::int64_t> times;
  std::vector<double> prices;
  auto next = changes.begin();
  double overload = -1.001 * size;
  bool was_calm = false;
  for (std::size_t cell = 0; cell < levels.size(); ++cell) {
    const std::int64_t start = relaxation.cells[cell];
    const std::int64_t end = relaxation.cells[cell + 1];
    // The stretch with the most overload, by Kadane's method.
    double area = 0;
    double worst_area = 0;
    std::pair<std::int64_t, std::int64_t> worst{start, start};
    for (std::int64_t time = start, from = start; time < end;) {
      for (; next != changes.end() && next->time <= time; ++next) {
        overload += next->change * static_cast<double>(relaxation.workload.jobs[next->job].processors);
      }
      if (area <= 0) std::tie(area, from) = std::pair{0.0, time};
      const std::int64_t until = next == changes.end() ? end : std::min(end, next->time);
      area += overload * static_cast<double>(until - time);
      time = until;
      if (area > worst_area) std::tie(worst_area, worst) = std::pair{area, std::pair{from, until}};
    }
    const bool calm = levels[cell] == 0 && worst_area == 0;
    if (!calm || !was_calm) times.push_back(start);
    was_calm = calm;
    if (worst_area * (levels[cell] + 1 / size) > threshold) {
      if (worst.first > start) times.push_back(worst.first);
      if (worst.second < end) times.push_back(worst.second);
    }
    prices.resize(times.size(), relaxation.cell_prices[cell]);
  }
  times.push_back(relaxation.cells.times().back());
  relaxation.cells = Timeline(std::move(times));
  relaxation.cell_prices = std::move(prices);
}

}  // namespace flowtime::cluster
