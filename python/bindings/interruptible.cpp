#include "interruptible.hpp"

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <utility>

namespace flowtime::python {
namespace {

constexpr std::chrono::milliseconds time_between_looks{50};

struct News {
  std::optional<Progress> progress;  ///< The latest: a slow callback skips some, and never holds up the work.
  bool finished = false;
};

class Mailbox {
 public:
  void post(const Progress& progress) {
    const std::lock_guard lock(mutex_);
    news_.progress = progress;
  }

  void finish() {
    const std::lock_guard lock(mutex_);
    news_.finished = true;
    finished_.notify_one();
  }

  News collect() {
    std::unique_lock lock(mutex_);
    finished_.wait_for(lock, time_between_looks, [&] { return news_.finished; });
    return {std::exchange(news_.progress, std::nullopt), news_.finished};
  }

 private:
  std::mutex mutex_;
  std::condition_variable finished_;
  News news_;
};

// The exception that a signal handler or the callback raised, or None.
nb::object deliver(const std::optional<Progress>& news, nb::handle progress) {
  try {
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    if (news) progress(news->seconds, news->objective, news->lower_bound);
  } catch (const nb::python_error& error) {
    return nb::borrow(error.value());
  }
  return nb::none();
}

}  // namespace

nb::object run_interruptibly(const Work& work, nb::handle progress) {
  Mailbox mailbox;
  OnProgress on_progress;
  if (!progress.is_none()) on_progress = [&](const Progress& news) { mailbox.post(news); };
  std::exception_ptr failure;
  std::jthread thread([&](const std::stop_token& stop_token) {
    try {
      work(stop_token, on_progress);
    } catch (...) {
      failure = std::current_exception();
    }
    mailbox.finish();
  });

  nb::object exception = nb::none();
  for (News news; !news.finished;) {
    {
      const nb::gil_scoped_release released;
      news = mailbox.collect();
    }
    if (exception.is_none()) exception = deliver(news.progress, progress);
    if (!exception.is_none()) thread.request_stop();
  }
  thread.join();
  if (failure) std::rethrow_exception(failure);
  return exception;
}

}  // namespace flowtime::python
