#include "solve/dispatcher.hpp"

#include <algorithm>

#include "model/parallel.hpp"

namespace flowtime {
namespace {

// Below this many open jobs, a thread takes longer to start than the whole search.
constexpr std::size_t jobs_worth_threads = 100;

bool less_urgent(const OpenPeriod& left, const OpenPeriod& right) { return left.urgency() < right.urgency(); }

}  // namespace

Dispatcher::Dispatcher(std::vector<OpenPeriod> periods, const Limits& limits, std::size_t memory_bytes,
                       Recorder record)
    : waiting_(std::move(periods)), limits_(limits), memory_bytes_(memory_bytes), record_(std::move(record)) {
  std::make_heap(waiting_.begin(), waiting_.end(), less_urgent);
}

void Dispatcher::run() {
  std::size_t jobs = 0;
  for (const OpenPeriod& period : waiting_) jobs += period.period().jobs.size();
  const std::size_t workers =
      std::min<std::size_t>(waiting_.size(), jobs < jobs_worth_threads ? 1 : limits_.threads());
  parallel_for(workers, limits_.threads(), [this](std::size_t) { work(); });
}

std::size_t Dispatcher::memory_for(const OpenPeriod& period) const {
  return std::min(period.memory_wanted(), memory_bytes_);
}

// A step's memory never depends on what else is running, or its result would; it waits for room instead.
void Dispatcher::work() {
  std::unique_lock lock(mutex_);
  while (!waiting_.empty() && !failed_ && !limits_.reached()) {
    if (memory_in_use_ + memory_for(waiting_.front()) > memory_bytes_) {
      step_ended_.wait(lock);
      continue;
    }
    try {
      step(lock);
    } catch (...) {
      if (!lock) lock.lock();
      failed_ = true;
      step_ended_.notify_all();
      throw;
    }
    step_ended_.notify_all();
  }
}

void Dispatcher::step(std::unique_lock<std::mutex>& lock) {
  // Threads that no other period can use work inside this one.
  const std::size_t memory = memory_for(waiting_.front());
  const std::size_t rivals =
      std::min(waiting_.size() + running_, memory_bytes_ / std::max<std::size_t>(memory, 1));
  const Allowance allowance{
      static_cast<unsigned>(std::max<std::size_t>(1, limits_.threads() / std::max<std::size_t>(rivals, 1))),
      memory};
  std::pop_heap(waiting_.begin(), waiting_.end(), less_urgent);
  OpenPeriod period = std::move(waiting_.back());
  waiting_.pop_back();
  memory_in_use_ += memory;
  ++running_;

  lock.unlock();
  const Improvement improvement = period.improve(limits_, allowance);
  lock.lock();

  memory_in_use_ -= memory;
  --running_;
  if (!record_(period, improvement) || period.stop_reason()) return;
  waiting_.push_back(std::move(period));
  std::push_heap(waiting_.begin(), waiting_.end(), less_urgent);
}

}  // namespace flowtime
