#include "bgk/exact_cut.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

#include "multicut/demands.hpp"
#include "multicut/steps.hpp"

namespace flowtime::bgk {
namespace {

using multicut::any_load;

constexpr std::size_t steps_per_unit_of_work = 4;

template <class Price>
class ExactCut {
 public:
  ExactCut(const Forest& forest, std::span<const Int128> costs, Budget& budget, std::size_t exact_steps)
      : forest_(forest),
        costs_(costs),
        budget_(budget),
        exact_steps_(exact_steps),
        // A path has one segment per job, and (1 + 1 / 9n)^n is below worst_thinning.
        tolerance_(1 / (9 * static_cast<double>(forest.jobs().size()))),
        switches_end_(forest.size() + 1),
        chosen_at_first_(forest.size()) {}

  std::optional<ForestCut> solve() {
    const std::vector<Time> highest = highest_loads();
    for (std::size_t job = forest_.jobs().size(); job-- > 0;) {
      if (!price_segments(job, highest[job])) return std::nullopt;
    }
    std::size_t thinnings = 0;
    for (std::size_t root = 0; root < forest_.first(1); ++root) {
      thinnings = std::max(thinnings, below_[root].thinnings);
    }
    return ForestCut{follow_decisions(), std::exp(static_cast<double>(thinnings) * tolerance_)};
  }

 private:
  using Steps = multicut::Steps<Price>;

  struct Subtree {
    Steps steps;
    std::size_t thinnings = 0;  ///< The most on any path down.
  };

  // By job: the load if every earlier job is left out.
  [[nodiscard]] std::vector<Time> highest_loads() const {
    std::vector<Time> loads;
    Time end;
    for (const Job& job : forest_.jobs()) {
      loads.push_back(std::max(end, job.release));
      end = loads.back() + job.processing;
    }
    return loads;
  }

  // Replaces the next job's functions, in below_, by this job's.
  bool price_segments(std::size_t job, Time highest_load) {
    const std::size_t first = forest_.first(job);
    const std::size_t end = forest_.first(job + 1);
    if (current_.size() < end - first) current_.resize(end - first);
    std::size_t child = job + 1 < forest_.jobs().size() ? forest_.first(job + 2) : end;
    std::size_t held_steps = 0;
    for (std::size_t index = end; index-- > first;) {
      Subtree& subtree = current_[index - first];
      subtree.thinnings = 0;
      children_.assign(1, {});
      for (bool alone = true; child > end && forest_[child - 1].parent == index; alone = false) {
        Subtree& next = below_[--child - end];
        subtree.thinnings = std::max(subtree.thinnings, next.thinnings);
        if (!alone) multicut::add_steps(children_, next.steps, subtree.steps);
        children_.swap(alone ? next.steps : subtree.steps);
      }
      take_or_leave(index, std::min(highest_load, forest_[index].start).value, subtree.steps);
      if (subtree.steps.size() > exact_steps_) subtree.thinnings += thin(subtree.steps) ? 1 : 0;
      record_decisions(index, subtree.steps);
      held_steps += subtree.steps.capacity();
      if (!budget_.spend(2 + children_.size() / steps_per_unit_of_work)) return false;
    }
    below_.swap(current_);
    const std::size_t bytes = switches_.size() * sizeof(std::int64_t) + 4 * held_steps * sizeof(children_[0]);
    return multicut::within_memory(bytes, budget_);
  }

  // The lower envelope of taking the segment and of leaving its job to add to the load. Both lists rise in
  // cost, so merging them by cost meets the steps in order, and one is kept if it admits a higher load.
  void take_or_leave(std::size_t index, std::int64_t highest_load, Steps& steps) {
    const Job& job = forest_.jobs()[forest_[index].job];
    const auto cost = static_cast<Price>(costs_[index]);
    const std::int64_t start = forest_[index].start.value;
    steps.clear();
    taken_.clear();
    std::int64_t reached = job.release.value - 1;
    auto take = children_.cbegin();
    auto leave = children_.cbegin();
    // The children's last step admits any load, so the loop ends before `take` does.
    while (reached < highest_load) {
      const bool takes = leave == children_.cend() || take->cost + cost < leave->cost;
      const multicut::Step<Price> step =
          takes ? multicut::Step<Price>{take->limit, take->cost + cost}
                : multicut::Step<Price>{std::min(leave->limit, start) - job.processing.value, leave->cost};
      ++(takes ? take : leave);
      if (step.limit <= reached) continue;
      if (!steps.empty() && steps.back().cost == step.cost) {
        steps.pop_back();
        taken_.pop_back();
      }
      steps.push_back(step);
      taken_.push_back(takes ? 1 : 0);
      reached = step.limit;
    }
    steps.back().limit = any_load;
  }

  // Keeps the last of each run of steps within the tolerance of the run's first. Says whether any went.
  bool thin(Steps& steps) {
    const std::size_t count = steps.size();
    std::size_t kept = 0;
    for (std::size_t last = 0; last < count; ++last, ++kept) {
      const Price cheapest = steps[last].cost;
      const Price dearest = cheapest + static_cast<Price>(static_cast<double>(cheapest) * tolerance_ * 0.999);
      while (last + 1 < count && steps[last + 1].cost <= dearest) ++last;
      steps[kept] = steps[last];
      taken_[kept] = taken_[last];
    }
    steps.resize(kept);
    return kept < count;
  }

  // Only the loads at which the decision flips are stored: they are far fewer than the steps.
  void record_decisions(std::size_t index, const Steps& steps) {
    chosen_at_first_[index] = taken_[0] != 0;
    for (std::size_t step = 1; step < steps.size(); ++step) {
      if (taken_[step] != taken_[step - 1]) switches_.push_back(steps[step - 1].limit);
    }
    switches_end_[index] = switches_.size();
  }

  [[nodiscard]] Chosen follow_decisions() const {
    Chosen chosen(forest_.size());
    std::vector<Time> finish(forest_.size());
    for (std::size_t index = 0; index < forest_.size(); ++index) {
      const JobSegment& segment = forest_[index];
      const Job& job = forest_.jobs()[segment.job];
      const Time load = std::max(job.release, segment.parent == no_parent ? Time{} : finish[segment.parent]);
      const auto begin = switches_.begin() + static_cast<std::ptrdiff_t>(switches_end_[index + 1]);
      const auto end = switches_.begin() + static_cast<std::ptrdiff_t>(switches_end_[index]);
      const bool flipped = (std::lower_bound(begin, end, load.value) - begin) % 2 == 1;
      chosen[index] = chosen_at_first_[index] != flipped;
      finish[index] = chosen[index] ? load : load + job.processing;
    }
    return chosen;
  }

  const Forest& forest_;
  std::span<const Int128> costs_;
  Budget& budget_;
  std::size_t exact_steps_;
  double tolerance_;
  std::vector<Subtree> below_;
  std::vector<Subtree> current_;
  Steps children_;
  std::vector<std::uint32_t> taken_;  ///< By step. Not bytes, which could alias the steps and slow the merge.
  std::deque<std::int64_t> switches_;
  std::vector<std::size_t> switches_end_;  ///< Segments are recorded last to first.
  std::vector<bool> chosen_at_first_;
};

}  // namespace

std::optional<ForestCut> exact_cut(const Forest& forest, std::span<const Int128> costs, Budget& budget,
                                   std::size_t exact_steps) {
  const bool fits_64_bits = std::accumulate(costs.begin(), costs.end(), Int128{0}) < Int128{1} << 62;
  return fits_64_bits ? ExactCut<std::int64_t>(forest, costs, budget, exact_steps).solve()
                      : ExactCut<Int128>(forest, costs, budget, exact_steps).solve();
}

}  // namespace flowtime::bgk
