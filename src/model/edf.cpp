#include "model/edf.hpp"

#include <algorithm>

#include "model/heap.hpp"

namespace flowtime {
namespace {

struct Waiting {
  Time deadline;
  JobIndex job = 0;
  Time remaining;
};

constexpr auto less_urgent = [](const Waiting& left, const Waiting& right) {
  // A sum, so that there is no branch.
  return Int128{left.deadline.value} - right.deadline.value + int{left.job > right.job} > 0;
};

}  // namespace

void run_edf(JobSpan jobs, std::span<const Time> deadlines, Schedule& pieces) {
  // Reused, because a trace may hold millions of small busy periods.
  thread_local std::vector<Waiting> storage;
  Heap heap(storage, less_urgent);
  const std::size_t first_piece = pieces.size();
  Time now;
  for (JobIndex next = 0; next < jobs.size() || !heap.empty();) {
    if (heap.empty()) now = jobs[next].release;
    for (; next < jobs.size() && jobs[next].release <= now; ++next)
      heap.push({deadlines[next], next, jobs[next].processing});
    Waiting& running = heap.top();
    Time end = now + running.remaining;
    if (next < jobs.size()) end = std::min(end, jobs[next].release);
    if (pieces.size() > first_piece && pieces.back().job == running.job) {
      pieces.back().end = end;
    } else {
      pieces.push_back({running.job, now, end});
    }
    running.remaining -= end - now;
    now = end;
    if (running.remaining == Time{0}) heap.pop();
  }
}

std::vector<Time> edf_completions(JobSpan jobs, std::span<const Time> deadlines) {
  Schedule pieces;
  run_edf(jobs, deadlines, pieces);
  std::vector<Time> completions(jobs.size());
  for (const Piece& piece : pieces) completions[piece.job] = piece.end;
  return completions;
}

Schedule meet_deadlines(const BusyPeriods& periods, std::span<const Time> deadlines, unsigned threads) {
  const auto run = [&](const BusyPeriod& period, Schedule& pieces) {
    thread_local std::vector<Time> by_position;
    by_position.clear();
    for (const JobIndex job : period.index) by_position.push_back(deadlines[job]);
    run_edf(period.jobs, by_position, pieces);
  };
  return periods.schedule(run, threads);
}

Cost weighted_flow(JobSpan jobs, std::span<const Time> completions) {
  Cost total;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    total += jobs[job].weight * (completions[job] - jobs[job].release);
  }
  return total;
}

}  // namespace flowtime
