#include "solve/open_period.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "bgk/pipeline.hpp"
#include "bounds/arrival_bound.hpp"
#include "model/edf.hpp"
#include "search/forward_search.hpp"

namespace flowtime {
namespace {

constexpr std::size_t growth = 4;
constexpr std::size_t first_frontier_width = 4096;
constexpr std::size_t bytes_per_frontier_point = 160;

// Short periods are nearly always proved at this width; long ones should show a better schedule soon.
std::size_t first_width(std::size_t job_count) { return job_count <= 64 ? 64 : 4; }

}  // namespace

OpenPeriod::OpenPeriod(const BusyPeriod& period, Cost objective, Cost bound, std::uint64_t work)
    : period_(period), objective_(objective), bound_(bound), work_left_(work) {
  const auto count = static_cast<double>(period.jobs.size());
  arrival_bound_ = {first_frontier_width, 20 * count};
  search_ = {first_width(period.jobs.size()), 600 * count};
}

bool OpenPeriod::needs_guarantee() const {
  return !ran_paper_ && real(objective_) >= bgk::exact_cut_guarantee * real(bound_);
}

// The bound closes far more of the gap than the search does for the same work, and the search prunes with it.
bool OpenPeriod::bound_is_next() const {
  return !arrival_bound_.exhausted &&
         (search_.exhausted || arrival_bound_.expected_work < 16 * search_.expected_work ||
          arrival_bound_.total_work == 0);
}

double OpenPeriod::urgency() const {
  if (needs_guarantee()) return HUGE_VAL;
  return real(objective_ - bound_) /
         (bound_is_next() ? arrival_bound_.expected_work / 16 : search_.expected_work);
}

std::size_t OpenPeriod::memory_wanted() const {
  if (needs_guarantee()) return SIZE_MAX;
  const std::size_t count = period_.jobs.size();
  return (std::size_t{4} << 20) + 256 * count +
         (bound_is_next() ? arrival_bound_.width * bytes_per_frontier_point
                          : search_.width * (8192 + 4 * count));
}

Improvement OpenPeriod::improve(const Limits& limits, const Allowance& allowance) {
  const double started_at = limits.elapsed();
  const Cost old_objective = objective_;
  const Cost old_bound = bound_;
  Budget budget(limits, work_left_);
  std::vector<Time> completions;
  if (needs_guarantee()) {
    completions = run_paper(budget);
  } else if (bound_is_next()) {
    run_arrival_bound(allowance, budget);
  } else {
    completions = run_search(allowance, budget);
  }
  if (work_left_ != unlimited_work) work_left_ = budget.left();
  work_done_ += static_cast<double>(budget.spent());
  seconds_spent_ += limits.elapsed() - started_at;

  if (bound_ == objective_) {
    stop_reason_ = StopReason::proved;
  } else if (budget.stop_reason() && budget.stop_reason() != StopReason::memory_limit) {
    stop_reason_ = budget.stop_reason();
  } else if (search_.exhausted && arrival_bound_.exhausted) {
    stop_reason_ = StopReason::memory_limit;
  }
  return {old_objective - objective_, bound_ - old_bound, std::move(completions)};
}

std::vector<Time> OpenPeriod::run_paper(Budget& budget) {
  ran_paper_ = true;
  const auto deadlines = bgk::exact_cut_deadlines(period_.jobs, budget);
  return deadlines ? adopt(*deadlines) : std::vector<Time>{};
}

void OpenPeriod::run_arrival_bound(const Allowance& allowance, Budget& budget) {
  const std::size_t affordable =
      std::max(first_frontier_width, allowance.memory_bytes / bytes_per_frontier_point);
  ArrivalCharges charges =
      least_arrival_charges(period_.jobs, std::min(arrival_bound_.width, affordable), budget);
  widen(arrival_bound_, budget, !charges.thinned || arrival_bound_.width > affordable);
  bound_ = std::max(bound_, charges.bound);
  least_charges_ = std::move(charges.least);
}

std::vector<Time> OpenPeriod::run_search(const Allowance& allowance, Budget& budget) {
  fit_to_limits(search_, budget);
  const FluidPrices prices(period_.jobs, least_charges_, budget);
  if (budget.stop_reason()) return {};
  const SearchResult result = forward_search(
      period_.jobs, prices, objective_, {search_.width, allowance.memory_bytes, allowance.threads}, budget);
  widen(search_, budget, result.narrowed);
  std::vector<Time> completions;
  if (!result.order.empty()) {
    std::vector<Time> places(period_.jobs.size());
    for (JobIndex place = 0; place < result.order.size(); ++place) places[result.order[place]] = Time{place};
    completions = adopt(places);
  }
  bound_ = std::max(bound_, result.bound);
  if (objective_ > result.objective || objective_ < bound_) {
    throw std::logic_error("the search's schedule does not cost what the search claimed");
  }
  return completions;
}

std::vector<Time> OpenPeriod::adopt(std::span<const Time> deadlines) {
  std::vector<Time> completions = edf_completions(period_.jobs, deadlines);
  const Cost cost = weighted_flow(period_.jobs, completions);
  if (cost >= objective_) return {};
  objective_ = cost;
  return completions;
}

// A run that is cut short gives little, so the last one takes the width that there is still room for.
void OpenPeriod::fit_to_limits(Widening& method, const Budget& budget) const {
  if (method.total_work == 0) return;
  const Limits& limits = budget.limits();
  const double room = work_left_ != unlimited_work
                          ? static_cast<double>(work_left_)
                          : (limits.seconds() - limits.elapsed()) * work_done_ / seconds_spent_;
  const double share = 0.85 * room / method.expected_work;
  if (share < 1 && share * growth > 1.2) {
    method.width = static_cast<std::size_t>(static_cast<double>(method.width) * share);
  }
}

void OpenPeriod::widen(Widening& method, const Budget& budget, bool exhausted) {
  const auto work = static_cast<double>(budget.spent() + 1);
  method.total_work += work;
  method.expected_work = growth * work;
  method.width *= growth;
  method.exhausted = exhausted || method.width > (std::size_t{1} << 28);
}

}  // namespace flowtime
