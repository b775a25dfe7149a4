#include "bounds/arrival_bound.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "bounds/mean_busy_time.hpp"

namespace flowtime {
namespace {

// One way to split the jobs so far: those kept are all done at `makespan`, the rest are overtaken.
struct Split {
  std::int64_t makespan = 0;
  std::int64_t overtaken = 0;  // Their weight.
};

// The splits that no other beats in both respects, by rising makespan and so by falling weight.
class Frontier {
 public:
  [[nodiscard]] std::size_t size() const { return end_ - begin_; }

  // Finishing before now is no better than finishing now.
  void advance_to(Time now) {
    while (size() > 1 && splits_[begin_ + 1].makespan <= now.value) ++begin_;
    splits_[begin_].makespan = std::max(splits_[begin_].makespan, now.value);
  }

  [[nodiscard]] double least_charge(Time now, double per_weight, double per_tick) const {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t index = begin_; index < end_; ++index) {
      const double waiting = per_tick * static_cast<double>(splits_[index].makespan - now.value);
      if (waiting >= least) break;
      least = std::min(least, waiting + per_weight * static_cast<double>(splits_[index].overtaken));
    }
    return least;
  }

  // Merges the splits that overtake the new job with those that keep it.
  void add(std::int64_t length, std::int64_t weight) {
    if (next_.size() < 2 * size() + 1) next_.resize(4 * size());
    const Split* overtaking = &splits_[begin_];
    const Split* keeping = overtaking;
    const Split* const last = overtaking + size();
    std::size_t count = 0;
    std::int64_t lightest = INT64_MAX;
    const auto offer = [&](std::int64_t makespan, std::int64_t overtaken) {
      next_[count] = {makespan, overtaken};
      count += overtaken < lightest ? 1 : 0;
      lightest = std::min(lightest, overtaken);
    };
    while (overtaking != last) {
      const Split one{overtaking->makespan, overtaking->overtaken + weight};
      const Split other{keeping->makespan + length, keeping->overtaken};
      const std::int64_t makespan = std::min(one.makespan, other.makespan);
      offer(makespan, std::min(one.makespan == makespan ? one.overtaken : INT64_MAX,
                               other.makespan == makespan ? other.overtaken : INT64_MAX));
      overtaking += one.makespan == makespan ? 1 : 0;
      keeping += other.makespan == makespan ? 1 : 0;
    }
    for (; keeping != last; ++keeping) offer(keeping->makespan + length, keeping->overtaken);
    splits_.swap(next_);
    begin_ = 0;
    end_ = count;
  }

  // Replaces neighbours by the corner that beats both, those that give away the least area first, until
  // `width` are left.
  void thin_to(std::size_t width) {
    while (size() > width) {
      steps_.clear();
      for (std::size_t index = begin_ + 1; index < end_; ++index) steps_.push_back(step_to(index));
      const auto cut = steps_.begin() + static_cast<std::ptrdiff_t>(size() - width - 1);
      std::nth_element(steps_.begin(), cut, steps_.end());
      std::size_t count = begin_;
      std::size_t surplus = size() - width;
      for (std::size_t index = begin_; index < end_; ++index) {
        Split split = splits_[index];
        if (surplus > 0 && index + 1 < end_ && step_to(index + 1) <= *cut) {
          split.overtaken = splits_[++index].overtaken;
          --surplus;
        }
        splits_[count++] = split;
      }
      end_ = count;
    }
  }

 private:
  [[nodiscard]] double step_to(std::size_t index) const {
    return static_cast<double>(splits_[index - 1].overtaken - splits_[index].overtaken) *
           static_cast<double>(splits_[index].makespan - splits_[index - 1].makespan);
  }

  std::vector<Split> splits_{Split{}};
  std::vector<Split> next_;
  std::vector<double> steps_;
  std::size_t begin_ = 0;
  std::size_t end_ = 1;
};

// How many low bits each weight must lose for their sum to fit.
int weight_shift(JobSpan jobs) {
  Int128 total = 0;
  for (const Job& job : jobs) total += job.weight.value;
  int shift = 0;
  while (total >> shift >= INT64_MAX) ++shift;
  return shift;
}

// The arrivals that were not reached pay their fluid charges. An arrival's charge depends only on earlier
// jobs, so those sum to the difference of two mean-busy-time bounds, each within 1 of its exact value.
Cost total_of(JobSpan jobs, std::span<const double> charges) {
  Cost total;
  for (std::size_t job = 0; job < charges.size(); ++job) {
    // A true charge is an integer.
    total += jobs[job].weight * jobs[job].processing + Cost{static_cast<Int128>(std::ceil(charges[job]))};
  }
  if (charges.size() == jobs.size()) return total;
  return total + mean_busy_time_bound(jobs) - mean_busy_time_bound(jobs.first(charges.size())) - Cost{2};
}

}  // namespace

ArrivalCharges least_arrival_charges(JobSpan jobs, std::size_t width, Budget& budget) {
  // A charge is rounded at most five times on any path through its formula, by 2^-53 each.
  constexpr double round_down = 1 - 0x1p-50;
  const int shift = weight_shift(jobs);
  ArrivalCharges charges{std::vector<double>(jobs.size())};
  Frontier frontier;
  std::size_t index = 0;
  for (; index < jobs.size() && budget.spend(2 + frontier.size() / 2); ++index) {
    const Job& job = jobs[index];
    frontier.advance_to(job.release);
    if (frontier.size() > width) {
      charges.thinned = true;
      budget.spend(frontier.size());
      frontier.thin_to(width);
    }
    charges.least[index] =
        round_down * frontier.least_charge(job.release,
                                           std::ldexp(static_cast<double>(job.processing.value), shift),
                                           static_cast<double>(job.weight.value));
    frontier.add(job.processing.value, job.weight.value >> shift);
  }
  charges.bound = total_of(jobs, std::span(charges.least).first(index));
  return charges;
}

}  // namespace flowtime
