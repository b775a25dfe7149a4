// Balanced SRPT (Bansal and Dhamdhere, 2003): weights fall in classes by powers of two, the class with the
// most alive weight gets the machine, and within it the job with the least work left.
#include <array>
#include <bit>
#include <optional>

#include "single/policies/simulator.hpp"

namespace flowtime::rules {
namespace {

class BalancedRule {
 public:
  /// Classes are counted from `unit`, so that scaling all weights changes nothing.
  explicit BalancedRule(Weight unit) : unit_(unit) {}

  [[nodiscard]] bool empty() const { return occupied_ == 0; }
  void push(ReadyJob task) {
    const int index = class_of(task);
    heap(index).push(task);
    weight_[index] += task.weight.value;
    occupied_ |= std::uint64_t{1} << index;
  }
  ReadyJob pop() {
    const int index = heaviest_class();
    const ReadyJob task = heap(index).pop();
    weight_[index] -= task.weight.value;
    if (heap(index).empty()) occupied_ ^= std::uint64_t{1} << index;
    return task;
  }
  [[nodiscard]] bool preempts(const ReadyJob& running, Time /*served*/) {
    const int own = class_of(running);
    return weight_[heaviest_class()] > weight_[own] + running.weight.value || heap(own).beats(running);
  }
  [[nodiscard]] static Time time_to_decision(Time /*served*/) { return forever; }

 private:
  static constexpr int class_count = 64;

  using Queue = ReadyQueue<decltype(&has_less_left)>;

  // A class gets its queue when first used, and its storage is reused: a trace may hold millions of busy
  // periods.
  Queue& heap(int index) {
    thread_local std::array<std::vector<ReadyJob>, class_count> storage;
    return queues_[index] ? *queues_[index] : queues_[index].emplace(storage[index], has_less_left);
  }
  [[nodiscard]] int class_of(const ReadyJob& task) const {
    const auto multiple = static_cast<std::uint64_t>(task.weight.value / unit_.value);
    return static_cast<int>(std::bit_width(multiple));
  }
  [[nodiscard]] int heaviest_class() const {
    int heaviest = std::countr_zero(occupied_);
    for (std::uint64_t rest = occupied_; rest != 0; rest &= rest - 1) {
      if (weight_[std::countr_zero(rest)] >= weight_[heaviest]) heaviest = std::countr_zero(rest);
    }
    return heaviest;
  }

  std::array<std::optional<Queue>, class_count> queues_;
  Weight unit_;
  std::array<Int128, class_count> weight_{};
  std::uint64_t occupied_ = 0;
};

}  // namespace

void balanced_srpt(const Policy& policy, JobSpan jobs, Schedule& pieces) {
  simulate(jobs, BalancedRule(policy.smallest_weight), pieces);
}

}  // namespace flowtime::rules
