#include "cluster/sequencing/sequence_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cluster/sequencing/rewards.hpp"
#include "cluster/tuning.hpp"
#include "model/hash.hpp"
#include "model/parallel.hpp"

namespace flowtime::cluster {

SequenceSearch::SequenceSearch(const Workload& workload) : machine_(workload) {}

void SequenceSearch::advance(Cost ceiling, double work, std::size_t memory, Budget& budget) {
  // Some best schedule has all its starts on the machine's ticks.
  ceiling_ = std::min(ceiling_, (ceiling.value + machine_.tick - 1) / machine_.tick);
  // Links are numbered in 32 bits, and a vector that grows doubles.
  memory_ = std::min(memory / 2, sizeof(Link) << 30);
  const std::uint64_t began = budget.spent();
  while (!done_ && static_cast<double>(budget.spent() - began) < work) {
    if (layer_.states.empty()) begin_pass(budget);
    if (!extend_layer(budget)) break;
    raise_bound();
    // Past the first pass, dropping states is worth the time only with prices to choose them by.
    if (passes_ > 1 && !prices_ && least_dropped_ < HUGE_VAL) layer_.states.clear();
  }
}

void SequenceSearch::begin_pass(Budget& budget) {
  const auto& widths = tuning.sequencing.widths;
  if (passes_ == tuning.sequencing.passes_without_prices)
    prices_.emplace(machine_, find_rewards(machine_, budget), budget);
  width_ = passes_ < widths.size() ? widths[passes_] : SIZE_MAX;
  ++passes_;
  least_dropped_ = HUGE_VAL;
  links_.assign(1, {});
  layer_.states.push_back({.weight_left = machine_.total_weight});
  layer_.sets.assign(machine_.words(), 0);
  for (JobIndex job = 0; job < machine_.jobs.size(); ++job) flip(layer_.sets, job);
}

// Says whether the budget and the memory lasted. If not, the layer stays as it was.
bool SequenceSearch::extend_layer(Budget& budget) {
  next_.states.clear();
  next_.sets.clear();
  buckets_.assign(std::bit_ceil(8 * layer_.states.size()), none);
  for (const State& state : layer_.states) {
    extend(state);
    done_ = bytes() > memory_;
    if (done_ || !budget.spend(8 + 6 * remainder_.waiting().size() + remainder_.coming().size() / 4))
      return false;
  }
  if (!prune(budget)) return false;
  std::swap(layer_, next_);
  return true;
}

void SequenceSearch::extend(const State& state) {
  const std::int64_t now = state.last.end;
  const JobBits left = left_in(layer_, state);
  remainder_.assign(left, now);
  if (remainder_.coming().empty()) return finish_by_density(state);
  const auto link = static_cast<std::uint32_t>(links_.size());
  links_.push_back(state.last);

  // The machine never idles for so long that some job would fit.
  candidates_.assign(remainder_.waiting().begin(), remainder_.waiting().end());
  std::int64_t first_end = INT64_MAX;
  for (const JobIndex job : candidates_) first_end = std::min(first_end, now + machine_.jobs[job].length);
  std::span<const JobIndex> later = remainder_.coming();
  for (; !later.empty() && machine_.jobs[later.front()].release < first_end; later = later.subspan(1)) {
    const Machine::Job& job = machine_.jobs[candidates_.emplace_back(later.front())];
    first_end = std::min(first_end, job.release + job.length);
  }
  const auto sum_of = [](std::span<const JobIndex> jobs, std::span<const double> costs) {
    double sum = 0;
    for (const JobIndex job : jobs) sum += costs[job];
    return sum;
  };
  const double of_later = prices_ ? sum_of(later, prices_->least_from(0)) : 0;

  for (const JobIndex index : candidates_) {
    const Machine::Job& job = machine_.jobs[index];
    // Of two equal jobs, the one released first can be made to run first.
    if (job.twin != index && (left[job.twin / 64] >> job.twin % 64 & 1) != 0) continue;
    State child{state.wait,
                state.weight_left - job.weight,
                {now, link, index},
                state.hash ^ mix(1, index),
                state.bound};
    child.wait += job.run(child.last.end);
    if (improves_by_rotation(machine_, {links_, child.last, child.weight_left})) continue;
    if (prices_) {
      const std::span<const double> least = prices_->least_from(child.last.end);
      const double to_go =
          of_later + sum_of(candidates_, least) - least[index] - prices_->rent_from(child.last.end);
      child.bound = std::max(child.bound, static_cast<double>(child.wait) + to_go);
    }
    if (!cannot_win(child.bound)) add_unless_dominated(child, left);
  }
}

// Once all jobs are released, the densest first is best (Smith, 1956).
void SequenceSearch::finish_by_density(const State& state) {
  Int128 wait = state.wait;
  std::int64_t time = state.last.end;
  for (const JobIndex job : remainder_.waiting()) wait += machine_.jobs[job].run(time);
  if (wait >= ceiling_) return;
  ceiling_ = wait;
  found_.resize(machine_.jobs.size());
  const auto set_end = [&](JobIndex job, std::int64_t end) {
    found_[machine_.jobs[job].position] =
        machine_.origin + Time{(end - machine_.jobs[job].length) * machine_.tick};
  };
  time = state.last.end;
  for (const JobIndex job : remainder_.waiting()) set_end(job, time += machine_.jobs[job].length);
  for (Link link = state.last; link.end > 0; link = links_[link.before]) set_end(link.job, link.end);
}

// Of two sequences of the same jobs, one is as good if it stays so after paying for its later end.
void SequenceSearch::add_unless_dominated(State child, JobBits parent_left) {
  const auto dominates = [](const State& one, const State& other) {
    return one.wait + one.weight_left * std::max<std::int64_t>(0, one.last.end - other.last.end) <=
           other.wait;
  };
  child.set = static_cast<std::uint32_t>(next_.states.size());
  next_.sets.resize(child.set * machine_.words());
  next_.sets.insert(next_.sets.end(), parent_left.begin(), parent_left.end());
  flip(left_in(next_, child), child.last.job);
  std::uint32_t& bucket = buckets_[child.hash & (buckets_.size() - 1)];
  for (std::uint32_t index = bucket; index != none; index = next_.states[index].same_bucket) {
    State& rival = next_.states[index];
    if (rival.is_dropped || rival.hash != child.hash ||
        !std::ranges::equal(left_in(next_, rival), left_in(next_, child)))
      continue;
    if (dominates(rival, child)) return;
    rival.is_dropped = dominates(child, rival);
  }
  child.same_bucket = std::exchange(bucket, child.set);
  next_.states.push_back(child);
}

// Returns the work.
std::uint64_t SequenceSearch::drop_the_hopeless(std::span<State> states, Remainder& remainder) {
  std::uint64_t work = 0;
  for (State& state : states) {
    if (state.is_dropped) continue;
    remainder.assign(left_in(next_, state), state.last.end);
    state.bound = std::max(state.bound, static_cast<double>(state.wait) + remainder.run_fluid());
    state.is_dropped =
        cannot_win(state.bound) ||
        improves_by_a_waiting_job(machine_, {links_, state.last, state.weight_left}, remainder);
    work += 16 + 2 * (remainder.waiting().size() + remainder.coming().size());
  }
  return work;
}

bool SequenceSearch::prune(Budget& budget) {
  std::vector<State>& states = next_.states;
  const std::size_t per_task = 1 + tuning.sequencing.jobs_per_task / machine_.jobs.size();
  ThreadPool threads(budget.limits().threads());
  for (std::span<State> rest = states; !rest.empty();) {
    const std::span<State> round =
        rest.first(std::min(rest.size(), tuning.sequencing.tasks_per_round * per_task));
    rest = rest.subspan(round.size());
    std::atomic<std::uint64_t> work = 0;
    threads.run((round.size() + per_task - 1) / per_task, [&](std::size_t task) {
      Remainder remainder(machine_);
      const std::span<State> own = round.subspan(task * per_task);
      work += drop_the_hopeless(own.first(std::min(own.size(), per_task)), remainder);
    });
    if (!budget.spend(work)) return false;
  }
  std::erase_if(states, [](const State& state) { return state.is_dropped; });
  if (states.size() <= width_) return true;
  std::ranges::sort(states, {}, [](const State& state) { return std::pair{state.bound, state.set}; });
  least_dropped_ = std::min(least_dropped_, states[width_].bound);
  states.resize(width_);
  return true;
}

void SequenceSearch::raise_bound() {
  double least = least_dropped_;
  for (const State& state : layer_.states) least = std::min(least, state.bound);
  const Int128 proved =
      cannot_win(least) ? ceiling_ : static_cast<Int128>(std::ceil(least - machine_.margin));
  bound_ = std::max(bound_, std::min(proved, ceiling_));
  done_ = has_proved();
}

std::size_t SequenceSearch::bytes() const {
  const auto bytes_of = [](const auto& vector) { return vector.capacity() * sizeof(vector[0]); };
  return bytes_of(links_) + bytes_of(buckets_) + bytes_of(layer_.states) + bytes_of(layer_.sets) +
         bytes_of(next_.states) + bytes_of(next_.sets) + (prices_ ? prices_->bytes() : 0);
}

}  // namespace flowtime::cluster
