// Exact knapsack separation, which gives Fenchel cuts (Boyd, 1994).
//
// The shares are a mixture of sets that fit if and only if such sets can cover them with a
// total weight of at most 1. The revised simplex method finds the least weight, with a knapsack to supply
// each next set, and its duals are the usages.
#include <array>
#include <cmath>
#include <numeric>

#include "cluster/bounds/separation.hpp"

namespace flowtime::cluster {
namespace {

constexpr int most_rows = 40;
constexpr int most_room = 256;
constexpr int most_pivots = 120;
constexpr float tiny = 1e-4F;

using Row = std::array<float, most_rows>;

class CoverProgram {
 public:
  CoverProgram(std::span<const KnapsackItem> items, std::int64_t room) {
    // Rounding the widths down lets more sets fit, which errs on the safe side.
    std::int64_t common = 0;
    for (const KnapsackItem& item : items) common = std::gcd(common, item.processors);
    const std::int64_t unit = std::max(common, room / (most_room + 1) + 1);
    room_ = static_cast<int>(room / unit);
    for (std::size_t index = 0; index < items.size() && rows_ < most_rows; ++index) {
      if (items[index].processors > room || items[index].processors < unit) continue;
      item_[rows_] = index;
      widths_[rows_] = static_cast<int>(items[index].processors / unit);
      // Unequal nudges keep the method from cycling.
      total_ += weights_[rows_] = items[index].share + 1e-6F * static_cast<float>(rows_ * 7 % 11);
      inverse_[rows_] = {};
      inverse_[rows_][rows_] = usages_[rows_] = 1;
      ++rows_;
    }
  }

  std::vector<float> solve(std::uint64_t& work) {
    for (int pivots = 0; pivots < most_pivots; ++pivots) {
      if (total_ < 1.005F) return {};
      work += 8 + rows_ * (rows_ + room_ / 2) / 64;
      Row direction{};
      const float gain = enter(direction);
      if (gain == 0) break;
      if (!pivot(direction, gain)) return {};
    }
    std::vector<float> usages(item_[rows_ - 1] + 1);
    for (int row = 0; row < rows_; ++row) usages[item_[row]] = std::clamp(usages_[row], 0.0F, 1.0F);
    return usages;
  }

 private:
  // A surplus for a job of negative usage, or else the set that uses most. Returns what a unit of it gains.
  float enter(Row& direction) {
    const auto lowest = std::min_element(usages_.begin(), usages_.begin() + rows_) - usages_.begin();
    if (usages_[lowest] < -tiny) {
      for (int row = 0; row < rows_; ++row) direction[row] = -inverse_[lowest][row];
      return -usages_[lowest];
    }
    std::array<int, most_rows> useful{};
    int count = 0;
    std::fill_n(most_[0].begin(), room_ + 1, 0.0F);
    for (int job = 0; job < rows_; ++job) {
      if (usages_[job] <= tiny) continue;
      add_to_table(most_[count].data(), most_[count + 1].data(), widths_[job], usages_[job]);
      useful[count++] = job;
    }
    const float gain = most_[count][room_] - 1;
    if (gain < 1e-3F) return 0;
    std::array<bool, most_rows> taken{};
    int left = room_;
    for (; count > 0; --count) {
      if (most_[count][left] == most_[count - 1][left]) continue;
      taken[useful[count - 1]] = true;
      left -= widths_[useful[count - 1]];
    }
    for (int job = 0; job < rows_; ++job) {
      if (!taken[job] && widths_[job] > left) continue;
      if (!taken[job]) left -= widths_[job];
      for (int row = 0; row < most_rows; ++row) direction[row] += inverse_[job][row];
    }
    return gain;
  }

  void add_to_table(const float* __restrict without, float* __restrict with, int width, float usage) const {
    const int room = room_;
    std::copy_n(without, width, with);
    for (int used = width; used <= room; ++used)
      with[used] = std::max(without[used], without[used - width] + usage);
  }

  bool pivot(const Row& direction, float gain) {
    int leaving = -1;
    float amount = HUGE_VALF;
    for (int row = 0; row < rows_; ++row) {
      if (direction[row] <= tiny || weights_[row] >= amount * direction[row]) continue;
      amount = weights_[row] / direction[row];
      leaving = row;
    }
    if (leaving < 0) return false;
    for (int job = 0; job < rows_; ++job) {
      const float factor = inverse_[job][leaving] / direction[leaving];
      if (factor == 0) continue;
      for (int row = 0; row < most_rows; ++row) inverse_[job][row] -= factor * direction[row];
      inverse_[job][leaving] = factor;
      usages_[job] -= gain * factor;
    }
    for (int row = 0; row < rows_; ++row)
      weights_[row] = std::max(0.0F, weights_[row] - amount * direction[row]);
    weights_[leaving] = amount;
    total_ -= amount * gain;
    return true;
  }

  int rows_ = 0;
  int room_ = 0;
  float total_ = 0;
  std::array<std::size_t, most_rows> item_{};
  std::array<int, most_rows> widths_{};
  Row weights_{};  // Of the basis's sets.
  Row usages_{};
  std::array<Row, most_rows> inverse_;  // Of the basis, by job and then by set.
  std::array<std::array<float, most_room + 1>, most_rows + 1> most_;
};

}  // namespace

std::vector<float> separate_exactly(std::span<const KnapsackItem> items, std::int64_t room,
                                    std::uint64_t& work) {
  CoverProgram program(items, room);
  // The compiler vectorises the loops by itself, and no sum changes its order.
  return vectorised<32>([&](auto /*width*/) { return program.solve(work); });
}

}  // namespace flowtime::cluster
