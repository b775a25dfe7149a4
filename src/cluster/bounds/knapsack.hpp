#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/vector.hpp"

namespace flowtime::cluster {

/// The most usage that some jobs can reach within a number of processors. The table is by usage, so its size
/// does not depend on the cluster's. Every inequality takes its capacity from here, which makes it valid
/// however its usages were found.
class Knapsack {
 public:
  void clear(std::int64_t size) {
    size_ = size;
    fewest_.assign(1, 0);
  }

  /// O(capacity).
  void add(std::int64_t processors, int usage) {
    const int top = most_within(size_ - processors) + usage;
    fewest_.resize(std::max(top, capacity()) + 1, INT32_MAX);
    std::int32_t* fewest = fewest_.data();
    const auto more = static_cast<std::int32_t>(processors);
    // Downwards, so that every entry is read before it is changed.
    using Four = Width<16>;
    int reached = top;
    for (; reached - 3 > usage; reached -= 4) {
      const auto without = Four::load(fewest + reached - 3);
      const auto with = Four::load(fewest + reached - 3 - usage) + more;
      Four::store(fewest + reached - 3, with < without ? with : without);
    }
    for (; reached > usage; --reached)
      fewest[reached] = std::min(fewest[reached], fewest[reached - usage] + more);
    for (; reached > 0 && fewest[reached] > more; --reached) fewest[reached] = more;
  }

  /// Adds a job with the largest usage that leaves the most within `room` as it is, and returns that usage.
  int lift(std::int64_t processors, std::int64_t room) {
    const int usage = most_within(room) - most_within(room - processors);
    if (usage > 0) add(processors, usage);
    return usage;
  }
  /// The same for the whole cluster.
  int lift(std::int64_t processors) {
    return fewest_.back() + processors <= size_ ? 0 : lift(processors, size_);
  }

  [[nodiscard]] int most_within(std::int64_t processors) const {
    const std::int32_t* found = fewest_.data();
    for (std::size_t count = fewest_.size(); count > 1; count -= count / 2)
      found += found[count / 2] <= processors ? count / 2 : 0;
    return static_cast<int>(found - fewest_.data());
  }
  [[nodiscard]] int capacity() const { return static_cast<int>(fewest_.size()) - 1; }

 private:
  std::int64_t size_ = 0;
  std::vector<std::int32_t> fewest_;  // The fewest processors that reach at least each usage.
};

}  // namespace flowtime::cluster
