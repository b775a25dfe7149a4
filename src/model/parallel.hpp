// The one thread pool. Tasks are numbered, and start in the order of their numbers.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace flowtime {

/// Keeps its threads between rounds of tasks, since a new thread takes longer to start and to find a core
/// than a round of a millisecond can spare.
class ThreadPool {
 public:
  /// The caller's thread is one of them, and the others start when first needed. An idle thread yields
  /// `spins` times before it sleeps: most waits between short rounds are shorter than being woken would be.
  explicit ThreadPool(unsigned threads, int spins = 2000) : threads_(threads), spins_(spins) {}
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Calls task(0) to task(count - 1). Once one throws no other starts, and the exception is rethrown when
  /// those under way have ended.
  void run(std::size_t count, const std::function<void(std::size_t)>& task);

 private:
  void take_tasks();
  void wait_for_change(const std::atomic<int>& value, int old) const;

  unsigned threads_;
  int spins_;
  const std::function<void(std::size_t)>* task_ = nullptr;
  std::size_t count_ = 0;
  std::atomic<int> unclaimed_ = 0;  // Negative once the pool is closing.
  std::atomic<int> unfinished_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;  // Written only by the thread that set failed_.
  std::vector<std::jthread> workers_;
};

/// One round, on a pool of its own.
inline void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task) {
  ThreadPool(threads, 0).run(count, task);
}

/// The threads worth using for a few passes over this many jobs, given what a thread costs to start.
inline unsigned threads_for(std::size_t jobs, unsigned threads) { return jobs < 20'000 ? 1 : threads; }

/// Calls both, side by side if there are two threads.
template <class First, class Second>
void run_both(unsigned threads, const First& first, const Second& second) {
  if (threads > 1) return parallel_for(2, 2, [&](std::size_t task) { task == 0 ? first() : second(); });
  first();
  second();
}

}  // namespace flowtime
