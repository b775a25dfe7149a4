// The slow twin of every event-driven simulation.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "flowtime/schedule.hpp"

namespace flowtime::testing {

struct Tick {
  std::vector<JobIndex> alive;
  std::vector<Time> remaining;      ///< By job.
  std::optional<JobIndex> running;  ///< The job of the tick before, unless it completed.
};

/// Asks `choose` which job to run in each tick of one busy period.
template <class Choose>
Schedule tick_by_tick(std::span<const Job> jobs, Choose choose) {
  Tick tick;
  for (const Job& job : jobs) tick.remaining.push_back(job.processing);
  Schedule pieces;
  for (Time now;; now += Time{1}) {
    tick.alive.clear();
    for (JobIndex job = 0; job < jobs.size(); ++job) {
      if (jobs[job].release <= now && tick.remaining[job] > Time{0}) tick.alive.push_back(job);
    }
    if (tick.alive.empty()) return pieces;
    const JobIndex job = choose(tick);
    if (job != tick.running) pieces.push_back({job, now, now});
    pieces.back().end += Time{1};
    tick.remaining[job] -= Time{1};
    tick.running = tick.remaining[job] > Time{0} ? std::optional(job) : std::nullopt;
  }
}

}  // namespace flowtime::testing
