// What a change in the order of the starts would cost, by the serial schedule generation scheme (Kolisch,
// 1996). From the first job that the move touches, the jobs are placed again by earliest fit, until the old
// schedule has caught up with every job that moved.
#pragma once

#include <algorithm>
#include <cmath>

#include "cluster/search/chunk.hpp"
#include "cluster/tuning.hpp"

namespace flowtime::cluster {

/// Positions are in the chunk's slots.
struct Move {
  int anchor = 0;
  std::vector<int> ahead;  ///< These go before the anchor.
  int behind = -1;         ///< The anchor goes after this one, if any.
  /// How often a job that is pushed later steps back in the order, so that smaller ones keep their places;
  /// and how far past its new start, as a share of its length.
  int yields = 0;
  float yield_share = 0;
  double threshold = 0;    ///< The largest loss to accept.
  double recoverable = 0;  ///< How much later jobs may yet win back.
};

template <class Width>
class MoveEvaluator {
 public:
  struct Change {
    int position = 0;
    std::int32_t start = 0;
  };

  explicit MoveEvaluator(const Chunk& chunk) : chunk_(chunk), is_ahead_(chunk.slots.size()) {}

  /// Says whether to make the move. `base` holds the jobs before the anchor.
  bool evaluate(const Move& move, const Profile<Width>& base) {
    profile_.copy(base);
    changes_.clear();
    yielding_.clear();
    loss_ = gain_ = 0;
    until_ = 0;
    yield_share_ = move.yield_share;
    for (const int position : move.ahead) {
      is_ahead_[position] = 1;
      place(position, 0, position - move.anchor > tuning.moves.farthest_hole);
    }
    const bool accepted = (move.behind >= 0 || !changes_.empty()) && place_the_rest(move);
    for (const int position : move.ahead) is_ahead_[position] = 0;
    return accepted && loss_ <= move.threshold && !changes_.empty();
  }

  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  std::uint64_t take_work() { return std::exchange(work_, 0) / 32; }

 private:
  struct Yielding {
    std::int32_t turn = 0;  // Its place among the old starts.
    int position = 0;
    std::int32_t start = 0;
    int yields = 0;
  };

  bool place_the_rest(const Move& move) {
    const std::span<const Slot> slots = chunk_.slots;
    const int count = static_cast<int>(slots.size());
    for (int position = move.anchor + (move.behind >= 0 ? 1 : 0);; ++position) {
      while (!yielding_.empty() && (position == count || yielding_.back().turn <= slots[position].start)) {
        const Yielding job = yielding_.back();
        yielding_.pop_back();
        place_from(job.position, job.start, job.start, job.yields, false);
      }
      if (position == count ||
          (position > move.behind && slots[position].start > until_ && yielding_.empty()))
        return true;
      profile_.forget_before(slots[position].start, tuning.moves.past_steps);
      if (is_ahead_[position] == 0) place(position, move.yields, false);
      if (position == move.behind) place(move.anchor, move.yields > 1 ? 1 : 0, false);
      const bool is_long =
          position - move.anchor > tuning.moves.most_placed || changes_.size() > tuning.moves.most_changes;
      if (loss_ > move.threshold + move.recoverable + gain_ || (is_long && loss_ >= 0)) return false;
    }
  }

  void place(int position, int yields, bool leaves_far_hole) {
    place_from(position, chunk_.slots[position].release, chunk_.slots[position].start, yields,
               leaves_far_hole);
  }

  // The loss so far counts the job as starting at `counted`.
  void place_from(int position, std::int32_t from, std::int32_t counted, int yields, bool leaves_far_hole) {
    const Slot& slot = chunk_.slots[position];
    const std::int32_t start = profile_.earliest_fit(from, slot.width, slot.length);
    work_ += 64 + profile_.size();
    if (start != counted) {
      const double loss = chunk_.loss(slot, counted, start);
      loss_ += loss;
      gain_ -= std::min(loss, 0.0);
      if (start > slot.start && start + slot.length > chunk_.limit) {
        loss_ = HUGE_VAL;
        return;
      }
      if (yields > 0 && start > counted) {
        const Yielding job{start + static_cast<std::int32_t>(yield_share_ * static_cast<float>(slot.length)),
                           position, start, yields - 1};
        auto later = yielding_.insert(yielding_.end(), job);
        for (; later != yielding_.begin() && later[-1].turn <= job.turn; --later) *later = later[-1];
        *later = job;
        return;
      }
    }
    // Only a job that goes ahead can start well after those that are placed next.
    if (is_ahead_[position] != 0) {
      profile_.take(from, start, slot.width, slot.length);
    } else {
      profile_.take_whole_steps(start, slot.width, slot.length);
    }
    if (start == slot.start) return;
    changes_.push_back({position, start});
    until_ = std::max(until_, (leaves_far_hole ? start : std::max(start, slot.start)) + slot.length);
  }

  const Chunk& chunk_;
  Profile<Width> profile_;
  std::vector<char> is_ahead_;
  std::vector<Change> changes_;
  std::vector<Yielding> yielding_;  // The next turn last.
  double loss_ = 0;
  double gain_ = 0;
  std::int32_t until_ = 0;
  float yield_share_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace flowtime::cluster
