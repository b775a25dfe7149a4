#include "cluster/sequencing/remainder.hpp"

#include <algorithm>

namespace flowtime::cluster {

Remainder::Remainder(const Machine& machine)
    : machine_(machine),
      waiting_(machine.jobs.size()),
      alive_(machine.words()),
      lengths_left_(machine.jobs.size()),
      progress_(2 * machine.jobs.size()) {}

void Remainder::assign(JobBits left, std::int64_t now) {
  now_ = now;
  const auto is_released = [&](JobIndex job) { return machine_.jobs[job].release <= now; };
  coming_ = {std::ranges::partition_point(machine_.arrivals, is_released), machine_.arrivals.end()};
  std::size_t count = 0;
  for (std::size_t word = 0; word < left.size(); ++word) {
    for (std::uint64_t bits = left[word]; bits != 0; bits &= bits - 1) {
      waiting_[count] = static_cast<JobIndex>(64 * word + std::countr_zero(bits));
      count += is_released(waiting_[count]) ? 1 : 0;
    }
  }
  waiting_count_ = count;
}

double Remainder::run_fluid() {
  const auto admit = [&](JobIndex job) {
    flip(alive_, job);
    lengths_left_[job] = machine_.jobs[job].length;
  };
  for (const JobIndex job : waiting()) admit(job);
  Progress* progress = progress_.data();
  std::int64_t time = now_;
  double wait = 0;
  double weight = 0;
  const auto run_until = [&](std::int64_t release) {
    for (std::size_t word = 0; word < alive_.size() && time < release; ++word) {
      for (std::uint64_t& bits = alive_[word]; bits != 0 && time < release;) {
        const std::size_t index = 64 * word + std::countr_zero(bits);
        const Machine::Job& job = machine_.jobs[index];
        const std::int64_t piece = std::min(lengths_left_[index], release - time);
        const double share = job.density * static_cast<double>(piece);
        wait +=
            share * (static_cast<double>(time - job.release) + 0.5 * static_cast<double>(piece - job.length));
        time += piece;
        *progress++ = {static_cast<double>(time - now_), weight += share};
        if ((lengths_left_[index] -= piece) == 0) bits &= bits - 1;
      }
    }
    time = release;
  };
  for (const JobIndex job : coming_) {
    run_until(machine_.jobs[job].release);
    admit(job);
  }
  run_until(INT64_MAX);
  progress_count_ = progress - progress_.data();
  return wait;
}

// The loss is linear between the ends of the fluid's pieces, and falls while it idles.
bool Remainder::may_lose(double gain, double delay, double rate) const {
  gain -= machine_.margin;
  return gain <= 0 ||
         std::ranges::any_of(std::span(progress_).first(progress_count_),
                             [&](const Progress& by) { return delay * by.weight - rate * by.time >= gain; });
}

}  // namespace flowtime::cluster
