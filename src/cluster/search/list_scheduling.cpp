#include "cluster/search/list_scheduling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/heap.hpp"
#include "model/sorting.hpp"

namespace flowtime::cluster {
namespace {

// The jobs that run, as time moves forwards.
class Running {
 public:
  explicit Running(std::int64_t size) : free_(size) {}

  [[nodiscard]] std::int64_t free() const { return free_; }
  [[nodiscard]] Time next_end() const { return ends_.empty() ? unplaced : ends_.top().end; }
  void start(std::int64_t processors, Time end) {
    ends_.push({end, processors});
    free_ -= processors;
  }
  void advance_to(Time now) {
    for (; next_end() <= now; ends_.pop()) free_ += ends_.top().processors;
  }

 private:
  struct Run {
    Time end;
    std::int64_t processors = 0;

    bool operator>(const Run& other) const { return end.value > other.end.value; }
  };

  std::int64_t free_;
  std::vector<Run> storage_;
  Heap<Run, std::greater<>> ends_{storage_, {}};
};

// Waiting jobs, which gives the densest that fits. A tree over the distinct widths holds each one's densest.
// Jobs are known by their rank in density, which is quick to compare and keeps the next ones close in memory.
class DensestQueue {
 public:
  struct Ranked {
    Time processing;
    JobIndex job = 0;
    std::uint32_t leaf = 0;
  };

  explicit DensestQueue(std::span<const RigidJob> jobs) : ranks_(jobs.size()), ranked_(jobs.size()) {
    for (const RigidJob& job : jobs) {
      if (widths_.size() > 64 || std::ranges::count(widths_, job.processors) == 0)
        widths_.push_back(job.processors);
    }
    std::sort(widths_.begin(), widths_.end());
    widths_.erase(std::unique(widths_.begin(), widths_.end()), widths_.end());
    storage_.resize(widths_.size());
    for (std::vector<JobIndex>& storage : storage_) queues_.emplace_back(storage, std::greater{});
    widths_.resize(std::bit_ceil(widths_.size() + 1), INT64_MAX);
    tree_.assign(2 * widths_.size(), nothing);
    // Positive doubles are in the order of their bits.
    const std::vector<JobIndex> order = order_by(jobs.size(), [&](std::size_t index) {
      const auto weight = static_cast<double>(jobs[index].weight.value);
      return std::bit_cast<std::int64_t>(weight > 0 ? area_of(jobs[index]) / weight : HUGE_VAL);
    });
    for (JobIndex rank = 0; rank < order.size(); ++rank) ranks_[order[rank]] = rank;
    for (JobIndex job = 0; job < jobs.size(); ++job) {
      const auto leaf = static_cast<std::uint32_t>(fitting(jobs[job].processors) - 1);
      ranked_[ranks_[job]] = {jobs[job].processing, job, leaf};
    }
  }

  void push(JobIndex job, std::int64_t processors) {
    const std::size_t leaf = fitting(processors) - 1;
    queues_[leaf].push(ranks_[job]);
    if (queues_[leaf].top() == ranks_[job]) update(leaf);
  }

  // Null where none fits.
  const Ranked* pop_within(std::int64_t free) {
    JobIndex best = nothing;
    for (std::size_t node = tree_.size() / 2 + fitting(free); node > 1; node /= 2)
      best = std::min(best, tree_[node - 1] | (static_cast<JobIndex>(node % 2) - 1));  // Left siblings only.
    if (best == nothing) return nullptr;
    const Ranked& job = ranked_[best];
    queues_[job.leaf].pop();
    update(job.leaf);
    return &job;
  }

  [[nodiscard]] std::int64_t width_of(const Ranked& job) const { return widths_[job.leaf]; }

 private:
  static constexpr JobIndex nothing = UINT32_MAX;

  [[nodiscard]] std::size_t fitting(std::int64_t free) const {
    // A binary search without a branch. The widths are padded to a power of two.
    std::size_t count = 0;
    for (std::size_t step = widths_.size() / 2; step > 0; step /= 2)
      count += step * static_cast<std::size_t>(widths_[count + step - 1] <= free);
    return count;
  }
  void update(std::size_t leaf) {
    std::size_t node = tree_.size() / 2 + leaf;
    tree_[node] = queues_[leaf].empty() ? nothing : queues_[leaf].top();
    if (!queues_[leaf].empty()) __builtin_prefetch(&ranked_[tree_[node]]);
    for (node /= 2; node > 0; node /= 2) tree_[node] = std::min(tree_[2 * node], tree_[2 * node + 1]);
  }

  std::vector<JobIndex> ranks_;  // By job.
  std::vector<Ranked> ranked_;
  std::vector<std::int64_t> widths_;
  std::vector<std::vector<JobIndex>> storage_;
  std::vector<Heap<JobIndex, std::greater<>>> queues_;
  std::vector<JobIndex> tree_;
};

// Free processors from an instant on.
struct FreeStep {
  Time time;
  std::int64_t free = 0;
};

// The latest first, so that the past drops off the end and the near future is cheap to change.
std::vector<FreeStep> steps_of(const Workload& workload, std::span<const Time> starts) {
  std::vector<FreeStep> steps{{workload.jobs.front().release, workload.size}};
  Running running(workload.size);
  const auto note = [&](Time now) {
    if (steps.back().time != now) steps.push_back({now});
    steps.back().free = running.free();
  };
  const auto advance_to = [&](Time now) {
    for (Time end = running.next_end(); end <= now && end != unplaced; end = running.next_end()) {
      running.advance_to(end);
      note(end);
    }
  };
  for (const JobIndex job : time_order(starts)) {
    if (starts[job] == unplaced) break;
    advance_to(starts[job]);
    running.start(workload.jobs[job].processors, starts[job] + workload.jobs[job].processing);
    note(starts[job]);
  }
  advance_to(unplaced);
  steps.push_back({unplaced});
  std::reverse(steps.begin(), steps.end());
  return steps;
}

// Both instants are steps.
void change_free(std::vector<FreeStep>& steps, Time start, Time end, std::int64_t change) {
  for (auto step = std::ranges::lower_bound(steps, start, std::greater{}, &FreeStep::time); step->time < end;
       --step)
    step->free += change;
}

}  // namespace

Starts densest_first(const Workload& workload) {
  const std::span<const RigidJob> jobs = workload.jobs;
  Starts starts(jobs.size());
  Running running(workload.size);
  DensestQueue queue(jobs);
  for (std::size_t released = 0, started = 0; started < jobs.size();) {
    Time now = released < jobs.size() ? jobs[released].release : unplaced;
    if (started < released) now = std::min(now, running.next_end());
    running.advance_to(now);
    for (; released < jobs.size() && jobs[released].release == now; ++released)
      queue.push(static_cast<JobIndex>(released), jobs[released].processors);
    for (; const DensestQueue::Ranked* const next = queue.pop_within(running.free()); ++started) {
      starts[next->job] = now;
      running.start(queue.width_of(*next), now + next->processing);
    }
  }
  return starts;
}

Starts left_shift(const Workload& workload, std::span<const Time> targets) {
  Starts starts(targets.size());
  Running running(workload.size);
  Time now{INT64_MIN};
  for (const JobIndex index : time_order(targets)) {
    const RigidJob& job = workload.jobs[index];
    running.advance_to(now = std::max(now, job.release));
    while (running.free() < job.processors) running.advance_to(now = running.next_end());
    starts[index] = now;
    running.start(job.processors, now + job.processing);
  }
  return starts;
}

bool fill_holes(const Workload& workload, Starts& starts, Movable movable, Budget& budget) {
  constexpr std::size_t farthest = 20'000;
  std::vector<FreeStep> steps = steps_of(workload, starts);
  for (std::size_t index = 0; index < starts.size(); ++index) {
    const RigidJob& job = workload.jobs[index];
    Time& start = starts[index];
    const bool was_placed = start != unplaced;
    if (was_placed && (movable == Movable::unplaced_jobs || start == job.release)) continue;
    if (was_placed) change_free(steps, start, start + job.processing, job.processors);
    while (steps[steps.size() - 2].time <= job.release) steps.pop_back();
    steps.back().time = job.release;
    // The job fits in the steps from `first` down to just above `last`.
    std::size_t first = steps.size() - 1;
    std::size_t last = first;
    for (; steps[last].time < steps[first].time + job.processing && first + farthest > steps.size(); --last) {
      if (steps[last].free < job.processors) first = last - 1;
    }
    if (!budget.spend(8 + (steps.size() - last) / 4)) return false;
    const Time end = steps[first].time + job.processing;
    const bool fits = steps[last].time >= end;
    if (fits || (!was_placed && job.weight > Weight{0})) start = steps[first].time;
    if (steps[last].time > end)
      steps.insert(steps.begin() + static_cast<std::ptrdiff_t>(last + 1), {end, steps[last + 1].free});
    if (fits || was_placed) change_free(steps, start, start + job.processing, -job.processors);
  }
  starts = left_shift(workload, starts);
  return true;
}

void merge_better(std::span<const RigidJob> jobs, Time max_wait, std::span<Time> best,
                  std::span<const Time> other) {
  std::vector<JobIndex> differing;
  for (JobIndex job = 0; job < jobs.size(); ++job) {
    if (best[job] != other[job]) differing.push_back(job);
  }
  const auto first_start = [&](JobIndex job) { return std::min(best[job], other[job]).value; };
  sort_by(differing, first_start);
  for (auto first = differing.begin(), last = first; first != differing.end(); first = last) {
    std::pair<Time, Cost> known{max_wait, {}};
    std::pair<Time, Cost> offered = known;
    for (Time end{first_start(*first) + 1}; last != differing.end() && first_start(*last) < end.value;
         ++last) {
      const JobIndex job = *last;
      end = std::max(end, std::max(best[job], other[job]) + jobs[job].processing);
      known.first = std::max(known.first, best[job] - jobs[job].release);
      offered.first = std::max(offered.first, other[job] - jobs[job].release);
      offered.second += jobs[job].weight * (other[job] - best[job]);
    }
    for (auto changed = first; changed != last && offered <= known; ++changed)
      best[*changed] = other[*changed];
  }
}

Time max_wait_in_ticks(std::optional<double> max_wait, const Grid& grid) {
  if (!max_wait) return any_wait;
  // The margin is for a decimal such as 0.3, whose double lies just below it.
  const long double ticks = *max_wait * static_cast<long double>(grid.ticks_per_unit) * (1 + 0x1p-52L);
  return Time{static_cast<std::int64_t>(std::min<long double>(ticks, any_wait.value))};
}

Time longest_wait(std::span<const RigidJob> jobs, std::span<const Time> starts) {
  Time longest;
  for (std::size_t job = 0; job < jobs.size(); ++job)
    longest = std::max(longest, starts[job] - jobs[job].release);
  return longest;
}

}  // namespace flowtime::cluster
