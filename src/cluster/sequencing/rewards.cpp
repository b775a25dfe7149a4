#include "cluster/sequencing/rewards.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cluster/bounds/fluid.hpp"
#include "cluster/tuning.hpp"

namespace flowtime::cluster {
namespace {

// A path through the points of the grid. A job that ends between two points leads to both, in proportion.
class CoarsePath {
 public:
  explicit CoarsePath(const Machine& machine) : machine_(machine) {
    const auto count = static_cast<double>(machine.jobs.size());
    const auto busy_until = static_cast<double>(machine.busy_until);
    const double mean_length =
        static_cast<double>(machine.horizon - machine.jobs[machine.arrivals.back()].release) / count;
    spacing_ = std::max(mean_length, busy_until / count / 4) / tuning.sequencing.points_per_length;
    choices_.resize(
        static_cast<std::size_t>(busy_until / spacing_ + 4 * tuning.sequencing.points_per_length));
    rents_.resize(2 * choices_.size() + 2);
    for (const Machine::Job& job : machine.jobs) {
      const double points = static_cast<double>(job.length) / spacing_;
      // A job shorter than the spacing is repeated up to the next point.
      const double span = std::max(points, 1.0);
      arcs_.push_back({static_cast<std::uint32_t>(span), span - std::floor(span), span / points});
    }
  }

  // Under the fluid's prices on time, what each job waits and pays at its cheapest start.
  std::vector<double> fluid_rewards() {
    std::vector<RigidJob> jobs;
    for (const JobIndex index : machine_.arrivals) {
      const Machine::Job& job = machine_.jobs[index];
      jobs.push_back({Time{job.release}, Time{job.length}, Weight{job.weight}});
    }
    std::vector<std::int64_t> middles(choices_.size());
    for (std::size_t point = 0; point < middles.size(); ++point)
      middles[point] =
          static_cast<std::int64_t>(std::min(0x1p62, (static_cast<double>(point) + 0.5) * spacing_));
    const std::vector<double> prices = Fluid({1, jobs}, 1).prices_at(middles);
    std::vector<double> rewards(jobs.size(), HUGE_VAL);
    for (std::size_t point = choices_.size(); point-- > 0;) {
      rents_[point] = rents_[point + 1] + prices[point] * spacing_;
      for (const JobIndex job : released_by(point)) {
        const double paid = (rents_[point] - rent_after(job, point)) / arcs_[job].repeats;
        rewards[job] = std::min(rewards[job], wait_at(job, point) + paid);
      }
    }
    return rewards;
  }

  // Most rounds try only the starts that were among the best when all were last tried. Returns the work.
  std::size_t find_best(std::span<const double> rewards, bool tries_all) {
    std::size_t tried = 0;
    for (std::size_t point = choices_.size(); point-- > 0;) {
      auto& [starts, best] = choices_[point];
      if (tries_all) tried += 4 * choose_starts(rewards, point);
      double rent = rents_[point + 1];
      JobIndex best_job = idle;
      for (const Start& start : starts) {
        const double value = value_of(start, rewards, point);
        best_job = value > rent ? start.job : best_job;
        rent = std::max(rent, value);
      }
      rents_[point] = rent;
      best = best_job;
      tried += 4 + starts.size();
    }
    return tried / 8;
  }

  // How often the best path runs each job.
  [[nodiscard]] std::vector<double> uses() const {
    std::vector<double> uses(arcs_.size());
    std::vector<double> flow(rents_.size());
    flow.front() = 1;
    for (std::size_t point = 0; point < choices_.size(); ++point) {
      const JobIndex job = choices_[point].best;
      const Arc arc = job == idle ? Arc{} : arcs_[job];
      if (job != idle) uses[job] += flow[point] * arc.repeats;
      flow[point + arc.points] += flow[point] * (1 - arc.fraction);
      flow[point + arc.points + 1] += flow[point] * arc.fraction;
    }
    return uses;
  }

 private:
  static constexpr JobIndex idle = UINT32_MAX;

  struct Arc {
    std::uint32_t points = 1;
    double fraction = 0;
    double repeats = 1;
  };
  struct Start {
    JobIndex job = 0;
    double wait = 0;
  };
  struct Choice {
    std::vector<Start> starts;
    JobIndex best = idle;
  };

  // Returns how many it chose from.
  std::size_t choose_starts(std::span<const double> rewards, std::size_t point) {
    ranked_.clear();
    for (const JobIndex job : released_by(point))
      ranked_.emplace_back(-value_of({job, wait_at(job, point)}, rewards, point), job);
    const std::size_t kept =
        std::min(ranked_.size(), machine_.in_proportion(tuning.sequencing.starts_per_point));
    std::ranges::partial_sort(ranked_, ranked_.begin() + static_cast<std::ptrdiff_t>(kept));
    std::vector<Start>& starts = choices_[point].starts;
    starts.clear();
    for (const auto& [value, job] : std::span(ranked_).first(kept))
      starts.push_back({job, wait_at(job, point)});
    return ranked_.size();
  }
  [[nodiscard]] double value_of(const Start& start, std::span<const double> rewards,
                                std::size_t point) const {
    return (rewards[start.job] - start.wait) * arcs_[start.job].repeats + rent_after(start.job, point);
  }
  [[nodiscard]] double delay_at(JobIndex job, std::size_t point) const {
    return static_cast<double>(point) * spacing_ - static_cast<double>(machine_.jobs[job].release);
  }
  [[nodiscard]] double wait_at(JobIndex job, std::size_t point) const {
    return static_cast<double>(machine_.jobs[job].weight) * delay_at(job, point);
  }
  [[nodiscard]] std::span<const JobIndex> released_by(std::size_t point) const {
    const auto is_released = [&](JobIndex job) { return delay_at(job, point) >= 0; };
    return {machine_.arrivals.begin(), std::ranges::partition_point(machine_.arrivals, is_released)};
  }
  [[nodiscard]] double rent_after(JobIndex job, std::size_t point) const {
    const double* rent = &rents_[point + arcs_[job].points];
    return rent[0] + arcs_[job].fraction * (rent[1] - rent[0]);
  }

  const Machine& machine_;
  double spacing_ = 0;  // In ticks.
  std::vector<Arc> arcs_;
  std::vector<Choice> choices_;
  std::vector<std::pair<double, JobIndex>> ranked_;
  std::vector<double> rents_;  // What the time from each point on is worth.
};

}  // namespace

// Both the direction and the result are running means, since a single path swings too much.
std::vector<double> find_rewards(const Machine& machine, Budget& budget) {
  const auto& settings = tuning.sequencing;
  CoarsePath path(machine);
  std::vector<double> rewards = path.fluid_rewards();
  std::vector<double> mean = rewards;
  std::vector<double> direction(rewards.size());
  double step =
      settings.first_step * static_cast<double>(machine.total_weight) / static_cast<double>(mean.size());
  const std::size_t rounds = machine.in_proportion(settings.rounds);
  const double decay = 1 - settings.step_decay / static_cast<double>(rounds);
  for (std::size_t round = 0; round < rounds; ++round, step *= decay) {
    if (!budget.spend(path.find_best(rewards, round % settings.rounds_between_full_passes == 0))) break;
    const std::vector<double> uses = path.uses();
    for (std::size_t job = 0; job < uses.size(); ++job) {
      direction[job] += settings.direction_share * (1 - uses[job] - direction[job]);
      rewards[job] += step * static_cast<double>(machine.jobs[job].length) * direction[job];
      mean[job] += settings.result_share * (rewards[job] - mean[job]);
    }
  }
  return mean;
}

}  // namespace flowtime::cluster
