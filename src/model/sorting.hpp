// Sorting jobs by a number. On a million jobs a comparison sort takes five times as long, and no time limit
// can interrupt it. Boost's spreadsort would do, but it is not stable and would bring Boost into the wheel's
// build.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "flowtime/jobs.hpp"

namespace flowtime {

/// The positions by rising key, and equal keys by position. A radix sort, in O(n) for most keys.
std::vector<JobIndex> order_by(std::span<const std::int64_t> keys);

/// The same for the positions 0 to count - 1, where key_of(position) is the key.
template <class KeyOf>
std::vector<JobIndex> order_by(std::size_t count, KeyOf key_of) {
  std::vector<std::int64_t> keys(count);
  for (std::size_t position = 0; position < count; ++position) keys[position] = key_of(position);
  return order_by(keys);
}

/// A stable sort of the jobs by key_of(job).
template <class KeyOf>
void sort_by(std::span<JobIndex> jobs, KeyOf key_of) {
  const std::vector<JobIndex> before(jobs.begin(), jobs.end());
  const std::vector<JobIndex> order =
      order_by(before.size(), [&](std::size_t position) { return key_of(before[position]); });
  for (std::size_t place = 0; place < order.size(); ++place) jobs[place] = before[order[place]];
}

/// The positions by rising time.
inline std::vector<JobIndex> time_order(std::span<const Time> times) {
  return order_by(times.size(), [&](std::size_t position) { return times[position].value; });
}

}  // namespace flowtime
