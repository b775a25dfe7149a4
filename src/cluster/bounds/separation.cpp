#include "cluster/bounds/separation.hpp"

#include <array>
#include <cmath>
#include <numeric>
#include <tuple>

#include "cluster/tuning.hpp"

namespace flowtime::cluster {
namespace {

// NOLINTNEXTLINE(bugprone-incorrect-roundings): no usage is negative, and lround is a library call.
int nearest_whole(float usage) { return static_cast<int>(usage + 0.5F); }

// The least denominator that makes the usages nearly whole, or else a large one that comes closest.
float denominator_of(std::span<const float> usages) {
  constexpr int largest = 48;
  constexpr float close = 0.02F;
  std::pair<float, float> best{1, 0};
  for (int denominator = 1; denominator <= largest; ++denominator) {
    const auto scale = static_cast<float>(denominator);
    float error = 0;
    for (const float usage : usages) {
      error = std::max(error, std::abs(usage * scale - static_cast<float>(nearest_whole(usage * scale))));
    }
    if (error < close) return scale;
    if (2 * denominator >= largest) best = std::min(best, {error, scale});
  }
  return best.second;
}

}  // namespace

bool KnapsackSeparator::find(std::span<KnapsackItem> items) {
  std::sort(items.begin(), items.end(), [](const KnapsackItem& left, const KnapsackItem& right) {
    return std::tie(left.share, left.processors, left.job) >
           std::tie(right.share, right.processors, right.job);
  });
  items_ = items;
  best_depth_ = 0;
  std::size_t fitting = 0;
  for (std::int64_t room = size_; fitting < items.size() && items[fitting].processors <= room;)
    room -= items[fitting++].processors;
  const auto above = [&](float share) {
    std::size_t count = 0;
    while (count < fitting && items[count].share > share) ++count;
    return count;
  };
  const std::size_t sure = above(tuning.cuts.sure_share);

  // The widths that are most in doubt.
  divisors_.clear();
  while (divisors_.size() < tuning.cuts.most_divisors) {
    std::pair<float, std::int64_t> best{0, 0};
    for (const KnapsackItem& item : items.subspan(sure)) {
      if (item.processors == 1 || std::count(divisors_.begin(), divisors_.end(), item.processors) > 0)
        continue;
      best = std::max(best,
                      {static_cast<float>(item.processors) * item.share * (1 - item.share), item.processors});
    }
    if (best.second == 0) break;
    divisors_.push_back(best.second);
  }

  const std::array<std::size_t, 4> fixings{0, sure, above(tuning.cuts.likely_share), fitting};
  for (std::size_t turn = 0; turn < fixings.size(); ++turn) {
    if (turn > 0 && fixings[turn] == fixings[turn - 1]) continue;
    try_cover(fixings[turn], room_beside(fixings[turn]), fixings[turn] == fitting);
    try_rounding(fixings[turn], room_beside(fixings[turn]));
    work_ += 4 * items.size();
  }
  try_program(sure, room_beside(sure));
  if (best_depth_ == 0) return false;

  int common = 0;
  for (const int usage : best_usages_) common = std::gcd(common, usage);
  knapsack_.clear(size_);
  for (std::size_t index = 0; index < items.size(); ++index) {
    items[index].usage = best_usages_[index] / common;
    if (items[index].usage > 0) knapsack_.add(items[index].processors, items[index].usage);
  }
  for (KnapsackItem& item : items) {
    if (item.usage == 0) item.usage = knapsack_.lift(item.processors);
  }
  return true;
}

std::int64_t KnapsackSeparator::room_beside(std::size_t fixed) const {
  std::int64_t room = size_;
  for (const KnapsackItem& item : items_.first(fixed)) room -= item.processors;
  return room;
}

// A set that does not fit, less the jobs that it can best do without.
void KnapsackSeparator::try_cover(std::size_t fixed, std::int64_t room, bool all_that_fit) {
  cover_.clear();
  std::int64_t width = 0;
  for (std::size_t index = fixed; index < items_.size() && width <= room; ++index) {
    if (items_[index].processors > room && !all_that_fit) continue;
    width += items_[index].processors;
    cover_.push_back(index);
  }
  if (width <= room) return;
  const auto doubt = [&](std::size_t index) {
    return std::pair{(1 - items_[index].share) / static_cast<float>(items_[index].processors), index};
  };
  std::sort(cover_.begin(), cover_.end(),
            [&](std::size_t left, std::size_t right) { return doubt(left) > doubt(right); });
  usages_.assign(items_.size(), 0);
  for (const std::size_t index : cover_) {
    if (width - items_[index].processors > room) {
      width -= items_[index].processors;
    } else {
      usages_[index] = 1;
    }
  }
  lift_and_offer(fixed, room);
}

void KnapsackSeparator::try_rounding(std::size_t fixed, std::int64_t room) {
  // Finer than this, the usages are scaled down.
  constexpr std::int64_t finest = 64;
  for (const std::int64_t divisor : divisors_) {
    const std::int64_t remainder = room % divisor;
    if (remainder == 0) continue;
    const std::int64_t step = divisor - remainder;
    const double scale = static_cast<double>(std::min(step, finest)) / static_cast<double>(step);
    const std::int64_t whole_steps = room / divisor;
    double capacity = scale * static_cast<double>(whole_steps * step);
    if (size_ / divisor > tuning.cuts.largest_capacity) continue;
    usages_.resize(items_.size());
    for (std::size_t index = 0; index < items_.size(); ++index) {
      // Widths fit 32 bits, which divide several times as quickly.
      const std::int64_t whole =
          static_cast<std::uint32_t>(items_[index].processors) / static_cast<std::uint32_t>(divisor);
      const std::int64_t rest = items_[index].processors - whole * divisor;
      const std::int64_t usage =
          whole * step + (index < fixed ? std::min(rest, step) : std::max<std::int64_t>(0, rest - remainder));
      usages_[index] = static_cast<int>(scale * static_cast<double>(usage) + 1e-6);
      if (index < fixed) capacity += scale * static_cast<double>(usage);
      if (capacity > tuning.cuts.largest_capacity) break;
    }
    if (capacity <= tuning.cuts.largest_capacity) offer(static_cast<int>(capacity + 1e-6));
  }
}

void KnapsackSeparator::try_program(std::size_t fixed, std::int64_t room) {
  const std::vector<float> usages = separate_exactly(items_.subspan(fixed), room, work_);
  if (usages.empty()) return;
  const float denominator = denominator_of(usages);
  usages_.assign(items_.size(), 0);
  for (std::size_t index = 0; index < usages.size(); ++index) {
    usages_[fixed + index] = nearest_whole(usages[index] * denominator);
  }
  lift_and_offer(fixed, room);
}

// From an inequality that holds beside the fixed jobs to one that always holds: first the other jobs that fit
// there, then the fixed ones, and last those that were too wide.
void KnapsackSeparator::lift_and_offer(std::size_t fixed, std::int64_t room) {
  knapsack_.clear(size_);
  for (std::size_t index = fixed; index < items_.size(); ++index) {
    if (usages_[index] > 0) knapsack_.add(items_[index].processors, usages_[index]);
  }
  for (std::size_t index = fixed; index < items_.size(); ++index) {
    if (knapsack_.capacity() > 4 * tuning.cuts.largest_capacity) return;
    if (usages_[index] == 0 && items_[index].processors <= room)
      usages_[index] = knapsack_.lift(items_[index].processors, room);
  }
  for (std::size_t index = fixed; index-- > 0;) {
    if (knapsack_.capacity() > 4 * tuning.cuts.largest_capacity) return;
    room += items_[index].processors;
    usages_[index] = knapsack_.lift(items_[index].processors, room);
  }
  work_ += items_.size() * (8 + knapsack_.capacity()) / 16;
  if (knapsack_.capacity() > tuning.cuts.largest_capacity) return;
  for (std::size_t index = fixed; index < items_.size(); ++index) {
    if (usages_[index] == 0) usages_[index] = knapsack_.lift(items_[index].processors);
  }
  offer(knapsack_.capacity());
}

// Keeps the deepest cut, where a share that is near 0 or 1 counts as hard to move.
void KnapsackSeparator::offer(int capacity) {
  float violation = -static_cast<float>(capacity);
  float norm = 0;
  float largest = 0;
  for (std::size_t index = 0; index < items_.size(); ++index) {
    const auto usage = static_cast<float>(usages_[index]);
    const float share = items_[index].share;
    violation += usage * share;
    norm += usage * usage * (share * (1 - share) + 0.05F);
    largest = std::max(largest, usage);
  }
  if (capacity == 0 || violation <= tuning.cuts.least_violation * largest ||
      violation * violation <= best_depth_ * norm)
    return;
  best_depth_ = violation * violation / norm;
  best_usages_ = usages_;
}

}  // namespace flowtime::cluster
