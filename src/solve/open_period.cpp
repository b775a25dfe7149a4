#include "solve/open_period.hpp"

#include <algorithm>
#include <cmath>
#include <new>
#include <stdexcept>

#include "bgk/pipeline.hpp"
#include "search/forward_search.hpp"
#include "search/local_search.hpp"

namespace flowtime {
namespace {

constexpr std::size_t growth = 4;
constexpr std::size_t widest_search = std::size_t{1} << 26;
constexpr std::size_t widest_frontier = std::size_t{1} << 21;

// Periods up to this size are nearly always proved by one search at this width.
constexpr std::size_t short_period = 64;

// For the same work, the arrival bound closes far more of the gap than the search does.
constexpr std::uint64_t charging_share = 4;
constexpr double charging_yield = 100;

}  // namespace

OpenPeriod::OpenPeriod(const BusyPeriod& period, std::vector<Time> completions, Cost objective, Cost bound,
                       std::uint64_t work)
    : period_(period),
      completions_(std::move(completions)),
      objective_(objective),
      bound_(bound),
      work_left_(work),
      width_(period.jobs.size() <= short_period ? short_period : growth),
      expected_work_(1000 * static_cast<double>(period.jobs.size())) {}

OpenPeriod::Step OpenPeriod::next_step() const {
  if (!ran_paper_ && real(objective_) >= bgk::exact_cut_guarantee * real(bound_)) return Step::paper;
  if (!arrival_bound_) return Step::charge_arrivals;
  const bool behind = search_exhausted_ || charging_work_ < charging_share * search_work_;
  return behind && !arrival_bound_->done() ? Step::charge_arrivals : Step::search;
}

std::uint64_t OpenPeriod::charging_slice() const {
  constexpr std::uint64_t longest = 200'000'000;
  return std::max(charging_work_, std::min(longest, 20'000 * std::uint64_t{period_.jobs.size()}));
}

double OpenPeriod::urgency() const {
  const Step step = next_step();
  if (step == Step::paper) return HUGE_VAL;
  return real(objective_ - bound_) / expected_work_ * (step == Step::charge_arrivals ? charging_yield : 1);
}

std::size_t OpenPeriod::memory_wanted() const {
  const std::size_t count = period_.jobs.size();
  const std::size_t fixed = (std::size_t{4} << 20) + 512 * count;
  switch (next_step()) {
    case Step::paper:
      return SIZE_MAX;
    case Step::charge_arrivals:
      // Frontiers grow about with the square of the queue.
      return fixed + SplitFrontier::bytes_per_point * std::min(widest_frontier, 16 * count * count);
    default:
      return fixed + width_ * (8192 + 4 * count);
  }
}

Improvement OpenPeriod::improve(const Limits& limits, const Allowance& allowance) {
  const Cost old_objective = objective_;
  const Cost old_bound = bound_;
  const Step step = next_step();
  Budget budget(limits, step == Step::charge_arrivals ? std::min(work_left_, charging_slice()) : work_left_);
  try {
    if (step == Step::paper) run_paper(budget);
    if (step == Step::charge_arrivals) charge_arrivals(allowance, budget);
    if (step == Step::search) search(allowance, budget);
  } catch (const std::bad_alloc&) {
    // The system has less to give than the limit allows. The schedule and bound so far still stand.
    stop_reason_ = StopReason::memory_limit;
  }
  if (work_left_ != unlimited_work) work_left_ -= std::min(work_left_, budget.spent());

  if (bound_ > objective_) throw std::logic_error("a bound is above the cost of a known schedule");
  if (bound_ == objective_) {
    stop_reason_ = StopReason::proved;
  } else if (work_left_ == 0) {
    stop_reason_ = StopReason::work_limit;
  } else if (search_exhausted_ && arrival_bound_->done()) {
    stop_reason_ = StopReason::memory_limit;
  }
  return {old_objective - objective_, bound_ - old_bound};
}

void OpenPeriod::run_paper(Budget& budget) {
  ran_paper_ = true;
  if (const auto deadlines = bgk::exact_cut_deadlines(period_.jobs, budget)) {
    adopt(PriorityOrder::meeting(period_.jobs, *deadlines));
  }
}

void OpenPeriod::charge_arrivals(const Allowance& allowance, Budget& budget) {
  if (!arrival_bound_) arrival_bound_.emplace(period_.jobs);
  arrival_bound_->advance(budget, allowance.memory_bytes / SplitFrontier::bytes_per_point);
  charging_work_ += budget.spent();
  bound_ = std::max(bound_, arrival_bound_->bound());
}

void OpenPeriod::search(const Allowance& allowance, Budget& budget) {
  const Limits& limits = budget.limits();
  const double started_at = limits.elapsed();
  // On a long period, mending the first schedule pays long before a search can end.
  if (search_work_ == 0 && period_.jobs.size() > short_period) {
    adopt(descend(PriorityOrder::meeting(period_.jobs, completions_), budget));
  }
  fit_width_to_limits(limits);
  const FluidPrices prices(period_.jobs, arrival_bound_->charges(), budget);
  if (budget.stop_reason()) return;
  const std::uint64_t preparation = budget.spent();
  SearchResult result = forward_search(period_.jobs, prices, objective_,
                                       {width_, allowance.memory_bytes, allowance.threads}, budget);
  expected_work_ = static_cast<double>(growth * (budget.spent() - preparation) + preparation);
  bound_ = std::max(bound_, result.bound);

  if (result.bound < objective_) {
    // The jobs that the search did not reach keep their order.
    std::vector<Time> deadlines = completions_;
    for (std::size_t place = 0; place < result.order.size(); ++place) {
      deadlines[result.order[place]] = Time{static_cast<std::int64_t>(place - result.order.size())};
    }
    polish(PriorityOrder::meeting(period_.jobs, deadlines), budget);
  }
  if (objective_ > result.objective)
    throw std::logic_error("the search's schedule costs more than it claimed");

  search_work_ += budget.spent();
  seconds_per_work_ = (limits.elapsed() - started_at) / static_cast<double>(budget.spent());
  width_ *= growth;
  search_exhausted_ = result.narrowed || width_ > widest_search;
}

// A search that is cut short gives little, so the last one takes the width that there is still room for.
void OpenPeriod::fit_width_to_limits(const Limits& limits) {
  if (search_work_ == 0) return;
  const double room = work_left_ != unlimited_work
                          ? static_cast<double>(work_left_)
                          : (limits.seconds() - limits.elapsed()) / seconds_per_work_;
  const double share = 0.85 * room / expected_work_;
  if (share < 1)
    width_ = static_cast<std::size_t>(static_cast<double>(width_) * std::max(share, 1.25 / growth));
}

// Even a worse schedule is usually better over some stretch.
void OpenPeriod::polish(const PriorityOrder& found, Budget& budget) {
  if (found.cost() == bound_) return adopt(found);
  const PriorityOrder known = PriorityOrder::meeting(period_.jobs, completions_);
  adopt(descend(splice(splice(known, found), descend(found, budget)), budget));
}

void OpenPeriod::adopt(const PriorityOrder& schedule) {
  if (schedule.cost() >= objective_) return;
  objective_ = schedule.cost();
  completions_.assign(schedule.completions().begin(), schedule.completions().end());
}

}  // namespace flowtime
