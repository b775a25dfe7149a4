#include "search/lookahead.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace flowtime {
namespace {

// A priority queue of the numbers below 128.
class SmallSet {
 public:
  [[nodiscard]] bool empty() const { return (words_[0] | words_[1]) == 0; }
  void flip(unsigned member) { words_[member / 64] ^= std::uint64_t{1} << member % 64; }
  [[nodiscard]] unsigned least() const {
    return words_[0] != 0 ? std::countr_zero(words_[0]) : 64 + std::countr_zero(words_[1]);
  }

 private:
  std::array<std::uint64_t, 2> words_{};
};

// The cost over Smith's rule of the denser jobs that must wait for a started one.
double cost_of_commitments(std::span<const AliveJob> alive, std::span<const StartedJob> stack) {
  double cost = 0;
  for (const StartedJob& started : stack) {
    double weight = 0;
    Time work;
    auto job = alive.begin();
    for (; job->job != started.job; ++job) {
      if (job->job >= started.overtakers_from) continue;
      weight += real(job->weight);
      work += job->remaining;
    }
    cost += weight * real(job->remaining) - real(job->weight) * real(work);
  }
  return cost;
}

}  // namespace

void Lookahead::prepare(const Stage& stage, double scale) {
  const JobSpan jobs = stage.jobs();
  const FluidPrices& prices = stage.prices();
  stage_ = &stage;
  scale_ = scale;
  first_ = stage.next();
  std::erase_if(by_density_, [&](const Arrival& arrival) { return arrival.job < first_; });
  for (end_ = std::max(end_, first_); end_ < std::min(jobs.size(), first_ + horizon); ++end_) {
    const auto place = std::partition_point(by_density_.begin(), by_density_.end(), [&](const Arrival& other) {
      return prices.rank(other.job) < prices.rank(end_);
    });
    by_density_.insert(place, {{}, jobs[end_].processing, density(jobs[end_].weight, jobs[end_].processing), end_});
  }
  prices.table_at(end_, table_);
  constant_ = table_.constant();
  for (std::size_t place = 0; place < by_density_.size(); ++place) {
    Arrival& arrival = by_density_[place];
    arrival.release = jobs[arrival.job].release - jobs[first_].release;
    position_[arrival.job - first_] = static_cast<std::uint8_t>(place);
    constant_ += real(jobs[arrival.job].weight) * real(arrival.length) / 2;
  }
}

std::uint64_t Lookahead::work_per_state() const { return 8 + 2 * by_density_.size() + stage_->slots_in_use(); }

double Lookahead::bound(const State& state, const StateView& contents, std::vector<AliveJob>& alive) const {
  stage_->list_alive(contents.waiting, contents.stack, alive);
  double sum = real(state.cost) + cost_of_commitments(alive, contents.stack);
  for (const AliveJob& job : alive) sum += real(job.weight) * real(job.remaining) / 2;
  sum += fluid_cost(alive);
  // Each commitment's two terms are no larger than what the waiting jobs would really pay.
  const double error = stage_->rounding() * (3 * sum + 4 * scale_);
  return std::max(state.bound, sum + constant_ - error);
}

double Lookahead::fluid_cost(std::span<AliveJob> alive) const {
  std::array<Time, horizon> remaining;
  SmallSet arrived;
  auto old = alive.begin();
  Time now;
  double cost = 0;
  // Runs the densest job until it completes or `until` comes, and returns its density and the work done.
  const auto run = [&](Time until) {
    const unsigned place = arrived.empty() ? 0 : arrived.least();
    const bool is_old = arrived.empty() || (old != alive.end() && old->density >= by_density_[place].density);
    const double level = is_old ? old->density : by_density_[place].density;
    Time& left = is_old ? old->remaining : remaining[place];
    const Time done = std::min(left, until - now);
    cost += level * real(done) * (real(is_old ? now : now - by_density_[place].release) + real(done) / 2);
    now += done;
    left -= done;
    if (left == Time{0} && is_old) ++old;
    if (left == Time{0} && !is_old) arrived.flip(place);
    return std::pair{level, done};
  };

  for (std::size_t arrival = 0; arrival < by_density_.size(); ++arrival) {
    const unsigned place = position_[arrival];
    while (now < by_density_[place].release) run(by_density_[place].release);
    remaining[place] = by_density_[place].length;
    arrived.flip(place);
  }
  const JobSpan jobs = stage_->jobs();
  const Time priced_at = end_ < jobs.size() ? jobs[end_].release - jobs[first_].release : now;
  while (now < priced_at) run(priced_at);
  PriceTable::Descent prices(table_);
  while (old != alive.end() || !arrived.empty()) {
    const auto [level, done] = run(Time{INT64_MAX});
    cost += prices.per_tick(level) * real(done);
  }
  return cost;
}

}  // namespace flowtime
