// The resource profile: the free processors over the near future, as steps.
//
// Placing a job reads and rewrites all of them, a vector
// at a time and with hardly a branch, which is several times as quick as walking to the few that matter.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "model/vector.hpp"

namespace flowtime::cluster {

/// A running job's end, and its processors.
using Ending = std::pair<std::int32_t, std::int32_t>;

/// The widest vector that pays. A profile is short, so 64 bytes are slower, and four times as slow where g++
/// 12 joins their comparisons one lane at a time.
constexpr std::size_t profile_bytes = 32;

template <class Width>
class Profile {
 public:
  /// From `now` on, with these jobs running, the latest end first.
  void assign(std::int32_t size, std::int32_t now, std::span<const Ending> running) {
    first_ = 0;
    end_ = running.size() + 1;
    make_room();
    for (std::size_t job = 0; job < running.size(); ++job) {
      times_[running.size() - job] = running[job].first;
      free_[running.size() - job] = size;
      size -= running[job].second;
    }
    times_[0] = now;
    free_[0] = size;
    // Steps at one instant must agree.
    for (std::size_t step = running.size(); step-- > 0;) {
      if (times_[step] == times_[step + 1]) free_[step] = free_[step + 1];
    }
    std::fill_n(&times_[end_], 2 * lanes, never);
    std::fill_n(&free_[end_], 2 * lanes, 0);
  }

  /// Of a profile that has only been assigned.
  void copy(const Profile& other) {
    first_ = 0;
    end_ = other.end_;
    make_room();
    for (std::size_t at = 0; at <= end_; at += lanes) {
      Width::store(&times_[at], Width::load(&other.times_[at]));
      Width::store(&free_[at], Width::load(&other.free_[at]));
    }
  }

  [[nodiscard]] std::size_t size() const { return end_ - first_; }

  /// The earliest start from `from` on. The job fits the cluster.
  [[nodiscard]] std::int32_t earliest_fit(std::int32_t from, std::int32_t width, std::int32_t length) const {
    std::int32_t start = std::max(from, times_[first_]);
    for (std::size_t word = first_;;) {
      std::uint64_t blocked = 0;
      std::uint64_t begun = 0;
      const std::size_t count = std::min<std::size_t>(64, end_ + 1 - word);
      for (std::size_t bit = 0; bit < count; bit += lanes) {
        blocked |= std::uint64_t{Width::bits(Width::load(&free_[word + bit]) < width)} << bit;
        begun |= std::uint64_t{Width::bits(Width::load(&times_[word + bit]) <= start)} << bit;
      }
      // A step is over once the next has begun.
      blocked &=
          ~(begun >> 1 | (word + 64 <= end_ && times_[word + 64] <= start ? std::uint64_t{1} << 63 : 0));
      while (blocked != 0) {
        if (times_[word + std::countr_zero(blocked)] >= start + length) return start;
        // The carry runs to the first step after those that block.
        const std::uint64_t carried = blocked + (blocked & -blocked);
        start = times_[word + std::countr_zero(carried)];
        blocked &= carried;
      }
      word += 64;
    }
  }

  /// `from` is what earliest_fit() was given: any other start is a step already.
  void take(std::int32_t from, std::int32_t start, std::int32_t width, std::int32_t length) {
    if (start == from) split(start, start, 0, first_);
    split(start, start + length, width, first_);
  }

  /// The same, but from the beginning of the step in which the job starts, which saves adding one. That only
  /// turns away a later job that would have ended in between.
  void take_whole_steps(std::int32_t start, std::int32_t width, std::int32_t length) {
    std::size_t at = first_;
    while (at + lanes < end_ && times_[at + lanes] <= start) at += lanes;
    const int begun = std::countr_one(Width::bits(Width::load(&times_[at]) <= start));
    split(times_[at + begun - 1], start + length, width, at);
  }

  /// Forgets the oldest steps, as if nothing were free there, once there are enough from before `time`.
  void forget_before(std::int32_t time, std::size_t steps_kept) {
    constexpr std::size_t block = 8;
    if (first_ + block + steps_kept < end_ && times_[first_ + block + steps_kept] <= time) first_ += block;
  }

 private:
  using Vector = typename Width::template Vector<std::int32_t>;
  static constexpr std::size_t lanes = Width::template lanes<std::int32_t>;
  static constexpr std::int32_t never = INT32_MAX;

  void make_room() {
    if (times_.size() <= end_ + 3 * lanes) grow();
  }
  [[gnu::noinline]] void grow() {
    times_.resize(2 * end_ + 4 * lanes);
    free_.resize(times_.size());
  }

  template <std::size_t... Lane>
  static Vector shifted(const Vector& before, const Vector& values, std::index_sequence<Lane...> /*lanes*/) {
    return __builtin_shufflevector(before, values, (lanes - 1 + Lane)...);
  }

  // Adds a step at `end`, and takes the processors from `start` until then. No step before the vector at
  // `from` changes.
  void split(std::int32_t start, std::int32_t end, std::int32_t width, std::size_t from) {
    if (++end_ % lanes == 0) {
      make_room();
      Width::store(&times_[end_], Vector{} + never);
      Width::store(&free_[end_], Vector{});
    }
    std::int32_t* const all_times = times_.data();
    std::int32_t* const all_free = free_.data();
    Vector times_before = Vector{} + INT32_MIN;
    Vector free_before{};
    for (std::size_t at = from, last = end_; at < last; at += lanes) {
      const Vector old_times = Width::load(all_times + at);
      const Vector old_free = Width::load(all_free + at);
      const Vector previous = shifted(times_before, old_times, std::make_index_sequence<lanes>());
      const Vector capped = old_times < end ? old_times : end;
      const Vector times = previous > capped ? previous : capped;
      const Vector free =
          old_times > end ? shifted(free_before, old_free, std::make_index_sequence<lanes>()) : old_free;
      Width::store(all_times + at, times);
      Width::store(all_free + at, free - ((times >= start) & (times < end) & width));
      times_before = old_times;
      free_before = old_free;
    }
  }

  // From end_ to the end of its vector, nothing is free, and the time is never.
  std::vector<std::int32_t> times_;
  std::vector<std::int32_t> free_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
};

}  // namespace flowtime::cluster
