// Jobs for one machine without preemption, in the form that the search over their sequences reads.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "model/workload.hpp"

namespace flowtime::cluster {

/// Whether no two jobs can run at once, and all weights are positive.
bool is_one_machine(const Workload& workload);

/// A set of jobs, 64 to a word.
using JobBits = std::span<const std::uint64_t>;

inline void flip(std::span<std::uint64_t> bits, JobIndex job) {
  bits[job / 64] ^= std::uint64_t{1} << job % 64;
}

/// Times count from the first release, in the largest tick that keeps them whole.
struct Machine {
  struct Job {
    std::int64_t release = 0;
    std::int64_t length = 0;
    std::int64_t weight = 0;
    double density = 0;     ///< Weight for each tick.
    JobIndex position = 0;  ///< In the workload.
    JobIndex twin = 0;      ///< The last job released before it with its length and weight, or else itself.

    /// Runs as early as it can from `time` on, which it moves to its end. Returns its weighted wait.
    Int128 run(std::int64_t& time) const {
      const std::int64_t start = std::max(time, release);
      time = start + length;
      return Int128{weight} * (start - release);
    }
  };

  explicit Machine(const Workload& workload);

  /// An effort on the prices, lowered where there are few jobs.
  [[nodiscard]] std::size_t in_proportion(std::size_t effort) const;
  [[nodiscard]] std::size_t words() const { return (jobs.size() + 63) / 64; }

  std::vector<Job> jobs;           ///< The densest first.
  std::vector<JobIndex> arrivals;  ///< The jobs by release.
  Time origin;
  std::int64_t tick = 0;
  std::int64_t busy_until = 0;  ///< The end of any schedule that never idles while a job waits.
  std::int64_t horizon = 0;     ///< No schedule without needless idling ends later.
  Int128 total_weight = 0;
  /// Costs are exact, but bounds and gains are doubles. This is more than the rounding error of any of them:
  /// each has a few terms for each job, which together stay within a few times total_weight x horizon.
  double margin = 0;
};

/// One job of a sequence, and the way back to those before it. The first link of all holds no job.
struct Link {
  std::int64_t end = 0;
  std::uint32_t before = 0;
  JobIndex job = 0;
};

}  // namespace flowtime::cluster
