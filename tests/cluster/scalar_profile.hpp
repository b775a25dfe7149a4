// The obvious twin of cluster::Profile, which the benchmark of the vector code uses too.
#pragma once

#include "cluster/search/profile.hpp"

namespace flowtime::testing {

class ScalarProfile {
 public:
  void assign(std::int32_t size, std::int32_t now, std::span<const cluster::Ending> running) {
    steps_ = {{now, size}, {INT32_MAX, 0}};
    for (const auto& [end, width] : running) take(now, now, width, end - now);
  }
  void copy(const ScalarProfile& other) { steps_ = other.steps_; }

  [[nodiscard]] std::int32_t earliest_fit(std::int32_t from, std::int32_t width, std::int32_t length) const {
    std::int32_t start = std::max(from, steps_.front().time);
    for (std::size_t step = 0; steps_[step].time < start + length; ++step) {
      if (steps_[step].free < width) start = std::max(start, steps_[step + 1].time);
    }
    return start;
  }

  void take(std::int32_t /*from*/, std::int32_t start, std::int32_t width, std::int32_t length) {
    const std::size_t first = step_at(start, 0);
    const std::size_t last = step_at(start + length, first);
    for (std::size_t step = first; step < last; ++step) steps_[step].free -= width;
  }

  void take_whole_steps(std::int32_t start, std::int32_t width, std::int32_t length) {
    std::size_t step = 0;
    while (steps_[step + 1].time <= start) ++step;
    take(start, steps_[step].time, width, start + length - steps_[step].time);
  }

 private:
  struct Step {
    std::int32_t time = 0;
    std::int32_t free = 0;
  };

  std::size_t step_at(std::int32_t time, std::size_t step) {
    while (steps_[step].time < time) ++step;
    if (steps_[step].time > time)
      steps_.insert(steps_.begin() + static_cast<std::ptrdiff_t>(step), {time, steps_[step - 1].free});
    return step;
  }

  std::vector<Step> steps_;
};

}  // namespace flowtime::testing
