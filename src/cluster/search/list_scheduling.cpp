#include "cluster/search/list_scheduling.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <queue>

#include "model/heap.hpp"

namespace flowtime::cluster {
namespace {

template <class Value>
using LeastFirst = std::priority_queue<Value, std::vector<Value>, std::greater<>>;

// The jobs that run, as time moves forwards.
class Running {
 public:
  explicit Running(std::int64_t size) : free_(size) {}

  [[nodiscard]] std::int64_t free() const { return free_; }
  [[nodiscard]] Time next_end() const { return ends_.empty() ? unplaced : Time{ends_.top().first}; }
  void start(const RigidJob& job, Time now) {
    ends_.emplace((now + job.processing).value, job.processors);
    free_ -= job.processors;
  }
  void advance_to(Time now) {
    for (; next_end() <= now; ends_.pop()) free_ += ends_.top().second;
  }

 private:
  std::int64_t free_;
  LeastFirst<std::pair<std::int64_t, std::int64_t>> ends_;
};

// Waiting jobs, which gives the densest that fits. A tree over the distinct widths holds each one's densest.
class DensestQueue {
 public:
  explicit DensestQueue(std::span<const RigidJob> jobs) : jobs_(jobs) {
    for (const RigidJob& job : jobs) {
      if (widths_.size() > 64 || std::ranges::count(widths_, job.processors) == 0)
        widths_.push_back(job.processors);
    }
    std::sort(widths_.begin(), widths_.end());
    widths_.erase(std::unique(widths_.begin(), widths_.end()), widths_.end());
    storage_.resize(widths_.size());
    for (std::vector<Entry>& storage : storage_) queues_.emplace_back(storage, std::greater{});
    tree_.assign(2 * std::bit_ceil(widths_.size() + 1), nothing);
  }

  void push(JobIndex index) {
    const RigidJob& job = jobs_[index];
    queues_[fitting(job.processors) - 1].push(
        {job.weight.value > 0 ? area_of(job) / static_cast<double>(job.weight.value) : HUGE_VAL, index});
    update(fitting(job.processors) - 1);
  }

  std::optional<JobIndex> pop_within(std::int64_t free) {
    Entry best = nothing;
    for (std::size_t node = tree_.size() / 2 + fitting(free); node > 1; node /= 2) {
      if (node % 2 == 1) best = std::min(best, tree_[node - 1]);
    }
    if (best == nothing) return std::nullopt;
    const std::size_t leaf = fitting(jobs_[best.second].processors) - 1;
    queues_[leaf].pop();
    update(leaf);
    return best.second;
  }

 private:
  using Entry = std::pair<double, JobIndex>;
  static constexpr Entry nothing{HUGE_VAL, UINT32_MAX};

  [[nodiscard]] std::size_t fitting(std::int64_t free) const {
    return std::ranges::upper_bound(widths_, free) - widths_.begin();
  }
  void update(std::size_t leaf) {
    std::size_t node = tree_.size() / 2 + leaf;
    tree_[node] = queues_[leaf].empty() ? nothing : queues_[leaf].top();
    for (node /= 2; node > 0; node /= 2) tree_[node] = std::min(tree_[2 * node], tree_[2 * node + 1]);
  }

  std::span<const RigidJob> jobs_;
  std::vector<std::int64_t> widths_;
  std::vector<std::vector<Entry>> storage_;
  std::vector<Heap<Entry, std::greater<>>> queues_;
  std::vector<Entry> tree_;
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
  for (const JobIndex job : start_order(starts)) {
    if (starts[job] == unplaced) break;
    advance_to(starts[job]);
    running.start(workload.jobs[job], starts[job]);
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
      queue.push(static_cast<JobIndex>(released));
    for (; const std::optional<JobIndex> job = queue.pop_within(running.free()); ++started) {
      running.start(jobs[*job], starts[*job] = now);
    }
  }
  return starts;
}

Starts left_shift(const Workload& workload, std::span<const Time> targets) {
  Starts starts(targets.size());
  Running running(workload.size);
  Time now{INT64_MIN};
  for (const JobIndex index : start_order(targets)) {
    const RigidJob& job = workload.jobs[index];
    running.advance_to(now = std::max(now, job.release));
    while (running.free() < job.processors) running.advance_to(now = running.next_end());
    running.start(job, starts[index] = now);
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
  std::vector<std::pair<std::int64_t, JobIndex>> differing;
  for (JobIndex job = 0; job < jobs.size(); ++job) {
    if (best[job] != other[job]) differing.emplace_back(std::min(best[job], other[job]).value, job);
  }
  std::sort(differing.begin(), differing.end());
  for (auto first = differing.begin(), last = first; first != differing.end(); first = last) {
    std::pair<Time, Cost> known{max_wait, {}};
    std::pair<Time, Cost> offered = known;
    for (Time end{first->first + 1}; last != differing.end() && last->first < end.value; ++last) {
      const JobIndex job = last->second;
      end = std::max(end, std::max(best[job], other[job]) + jobs[job].processing);
      known.first = std::max(known.first, best[job] - jobs[job].release);
      offered.first = std::max(offered.first, other[job] - jobs[job].release);
      offered.second += jobs[job].weight * (other[job] - best[job]);
    }
    for (auto changed = first; changed != last && offered <= known; ++changed)
      best[changed->second] = other[changed->second];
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

std::vector<JobIndex> start_order(std::span<const Time> starts) {
  std::vector<std::pair<std::int64_t, JobIndex>> keyed(starts.size());
  for (JobIndex job = 0; job < starts.size(); ++job) keyed[job] = {starts[job].value, job};
  std::sort(keyed.begin(), keyed.end());
  std::vector<JobIndex> order(starts.size());
  std::ranges::transform(keyed, order.begin(), [](const auto& key) { return key.second; });
  return order;
}

}  // namespace flowtime::cluster
