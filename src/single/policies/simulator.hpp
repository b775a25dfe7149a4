// The event loop that every policy runs on. A rule is a queue of waiting tasks, with these members:
//
//   push(task), pop(), empty()
//   preempts(running, served)   whether the running task, on the machine for `served`, must give way now
//   time_to_decision(served)    how much longer it may run, with others waiting, before that is asked again
#pragma once

#include <algorithm>
#include <limits>

#include "model/heap.hpp"
#include "single/policies/policies.hpp"

namespace flowtime {

struct ReadyJob {
  JobIndex job = 0;
  Time remaining;
  /// Copies, as looking them up would miss the cache on a long queue.
  Weight weight;
  Time processing;
};

/// Appends the rule's schedule, by position in `jobs`. One queue operation per release, completion or slice.
template <class Rule>
void simulate(JobSpan jobs, Rule rule, Schedule& pieces) {
  Time now;
  JobIndex next = 0;
  const auto admit = [&] {
    for (; next < jobs.size() && jobs[next].release <= now; ++next)
      rule.push({next, jobs[next].processing, jobs[next].weight, jobs[next].processing});
  };
  while (next < jobs.size() || !rule.empty()) {
    if (rule.empty()) now = jobs[next].release;
    admit();
    ReadyJob running = rule.pop();
    const Time start = now;
    do {
      Time step = running.remaining;
      if (next < jobs.size()) step = std::min(step, jobs[next].release - now);
      if (!rule.empty()) step = std::min(step, rule.time_to_decision(now - start));
      now += step;
      running.remaining -= step;
      admit();
    } while (running.remaining > Time{0} && (rule.empty() || !rule.preempts(running, now - start)));
    pieces.push_back({running.job, start, now});
    if (running.remaining > Time{0}) rule.push(running);
  }
}

constexpr Time forever{std::numeric_limits<std::int64_t>::max()};

/// Tasks by urgency, the earlier job first among equals. MoreUrgent(a, b) is a strict order.
template <class MoreUrgent>
class ReadyQueue {
 public:
  ReadyQueue(std::vector<ReadyJob>& storage, MoreUrgent more_urgent)
      : tasks_(storage, ComesLater{more_urgent}) {}

  [[nodiscard]] bool empty() const { return tasks_.empty(); }
  [[nodiscard]] bool beats(const ReadyJob& task) const {
    return !empty() && tasks_.order().more_urgent(tasks_.top(), task);
  }
  void push(ReadyJob task) { tasks_.push(task); }
  ReadyJob pop() {
    const ReadyJob task = tasks_.top();
    tasks_.pop();
    return task;
  }

 private:
  struct ComesLater {
    MoreUrgent more_urgent;

    bool operator()(const ReadyJob& left, const ReadyJob& right) const {
      // A sum, so that there is no branch.
      return int{more_urgent(right, left)} - int{more_urgent(left, right)} + int{left.job > right.job} > 0;
    }
  };

  Heap<ReadyJob, ComesLater> tasks_;
};

enum class Preemption { never, when_more_urgent };

/// Runs the most urgent task.
template <class MoreUrgent>
class UrgencyRule : public ReadyQueue<MoreUrgent> {
 public:
  UrgencyRule(Preemption preemption, MoreUrgent more_urgent)
      : ReadyQueue<MoreUrgent>(storage(), more_urgent), preemption_(preemption) {}

  [[nodiscard]] bool preempts(const ReadyJob& running, Time /*served*/) const {
    return preemption_ == Preemption::when_more_urgent && this->beats(running);
  }
  [[nodiscard]] static Time time_to_decision(Time /*served*/) { return forever; }

 private:
  // Reused, because a trace may hold millions of small busy periods.
  static std::vector<ReadyJob>& storage() {
    thread_local std::vector<ReadyJob> tasks;
    return tasks;
  }

  Preemption preemption_;
};

inline bool has_less_left(const ReadyJob& left, const ReadyJob& right) {
  return left.remaining < right.remaining;
}

}  // namespace flowtime
