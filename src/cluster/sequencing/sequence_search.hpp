// Exact search for one machine without preemption, 1|r_j|sum w_j C_j, on any number of jobs: dynamic
// programming over the sets of jobs that come first (Held and Karp, 1962), pruned by bounds and by exchange
// arguments.
//
// A pass extends all partial sequences by one job at a time. Where a layer has more states than the pass's
// width it keeps those of least bound, as a beam search does, and the next pass is wider. The least bound
// that a pass has dropped or still holds is a bound on the optimum, so the search may stop at any time.
#pragma once

#include <optional>

#include "cluster/sequencing/exchanges.hpp"
#include "cluster/sequencing/price_table.hpp"

namespace flowtime::cluster {

class SequenceSearch {
 public:
  /// The workload is one machine.
  explicit SequenceSearch(const Workload& workload);
  SequenceSearch(const SequenceSearch&) = delete;
  SequenceSearch& operator=(const SequenceSearch&) = delete;

  /// Goes on for about this much work. `ceiling` is the weighted wait of some schedule.
  void advance(Cost ceiling, double work, std::size_t memory, Budget& budget);

  /// On the weighted wait.
  [[nodiscard]] Cost bound() const { return Cost{bound_ * machine_.tick}; }
  /// The best schedule that it has found below a ceiling, if any.
  [[nodiscard]] const Starts& found() const { return found_; }
  [[nodiscard]] bool has_proved() const { return bound_ == ceiling_; }
  /// Whether it has proved the optimum, or has run out of memory.
  [[nodiscard]] bool done() const { return done_; }
  [[nodiscard]] std::size_t bytes() const;

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct State {
    Int128 wait = 0;
    Int128 weight_left = 0;
    Link last;
    std::uint64_t hash = 0;  // Of its jobs.
    double bound = 0;
    std::uint32_t set = 0;             // Its place among the layer's sets.
    std::uint32_t same_bucket = none;  // The next state in its chain of the hash table.
    bool is_dropped = false;
  };
  struct Layer {
    std::vector<State> states;
    std::vector<std::uint64_t> sets;  // Of the jobs that are left.
  };

  [[nodiscard]] std::span<std::uint64_t> left_in(Layer& layer, const State& state) const {
    return std::span(layer.sets).subspan(state.set * machine_.words(), machine_.words());
  }
  [[nodiscard]] bool cannot_win(double bound) const {
    return bound - machine_.margin > static_cast<double>(ceiling_ - 1);
  }
  void begin_pass(Budget& budget);
  bool extend_layer(Budget& budget);
  void extend(const State& state);
  void finish_by_density(const State& state);
  void add_unless_dominated(State child, JobBits parent_left);
  std::uint64_t drop_the_hopeless(std::span<State> states, Remainder& remainder);
  bool prune(Budget& budget);
  void raise_bound();

  Machine machine_;
  Remainder remainder_{machine_};
  std::optional<PriceTable> prices_;
  std::vector<Link> links_;
  Layer layer_;
  Layer next_;
  std::vector<std::uint32_t> buckets_;
  std::vector<JobIndex> candidates_;
  std::size_t memory_ = 0;
  std::size_t passes_ = 0;
  std::size_t width_ = 0;
  double least_dropped_ = 0;  // In this pass, for want of width.
  Int128 ceiling_ = Int128{1} << 126;
  Int128 bound_ = 0;
  Starts found_;
  bool done_ = false;
};

}  // namespace flowtime::cluster
