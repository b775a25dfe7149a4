// Jobs that follow one another by release, and a bound on what they would wait on a cluster of their own. The
// bounds of slices add up. Prices come first, and then, for a few jobs or on one machine, exact search.
#pragma once

#include "cluster/bounds/column_generation.hpp"
#include "cluster/search/exact.hpp"
#include "cluster/sequencing/sequence_search.hpp"
#include "cluster/tuning.hpp"

namespace flowtime::cluster {

/// Prices for the jobs from this position on.
struct PlacedPrices {
  std::size_t first = 0;
  const Prices* prices = nullptr;
};

struct BoundOptions {
  std::uint64_t seed = 0;
  bool wants_certificate = false;  ///< Then the prices converge before any exact search begins.
};

class Slice {
 public:
  Slice(const Workload& whole, std::size_t first, std::size_t end, const PriceUnit& unit,
        const BoundOptions& options);

  /// Takes over what a slice within this one has proved.
  void inherit(Slice inner);
  /// One round of prices, or one search. `starts` is the best schedule of all jobs. Prices converge as
  /// `progress`, the share of the slice's work that is spent, nears 1.
  void improve(std::span<const Time> starts, double progress, std::size_t memory, Budget& budget);

  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t end() const { return first_ + workload_.jobs.size(); }
  [[nodiscard]] Cost wait_in(std::span<const Time> starts) const {
    return weighted_wait(workload_.jobs, own(starts));
  }
  [[nodiscard]] Cost bound() const { return bound_; }
  /// The best schedule of its own jobs that it has seen, if exact search can take the slice.
  [[nodiscard]] const Starts& found() const { return found_; }
  [[nodiscard]] bool has_begun() const { return spent_ > 0; }
  /// Whether its last turn went to exact search.
  [[nodiscard]] bool has_searched() const { return has_searched_; }
  [[nodiscard]] bool done() const { return done_; }
  [[nodiscard]] double spent() const { return spent_; }
  [[nodiscard]] double next_work() const { return next_work_; }
  /// With less work in all, the rounds after the first would not beat it. 0 once they have begun.
  [[nodiscard]] double least_work() const;
  [[nodiscard]] std::size_t bytes() const { return prices_.bytes() + (sequences_ ? sequences_->bytes() : 0); }
  /// That evaluating its prices takes.
  [[nodiscard]] std::uint64_t pricing_work() const { return prices_.pricing_work(); }
  /// Appends the best prices, and returns what they prove in their unit.
  Int128 list_prices(std::vector<PlacedPrices>& list) const;

 private:
  [[nodiscard]] std::span<const Time> own(std::span<const Time> starts) const {
    return starts.subspan(first_, workload_.jobs.size());
  }
  [[nodiscard]] bool has_prices() const { return prices_.rounds() >= last_round_; }
  [[nodiscard]] bool is_time_to_search() const;
  void raise_prices(std::span<const Time> starts, double progress, Budget& budget);
  void keep_if_better(std::span<const Time> starts);
  void search(std::size_t memory, Budget& budget);
  void search_sequences(std::size_t memory, Budget& budget);

  Workload workload_;
  std::size_t first_;
  PriceUnit unit_;
  ColumnGeneration prices_;
  std::vector<Slice> inherited_;
  Cost bound_;
  int last_round_;
  double plain_share_;
  int marked_round_ = 0;  // The last that brought a real gain.
  Int128 marked_value_ = 0;
  std::size_t width_ = tuning.exact.first_width;
  bool is_one_machine_ = is_one_machine(workload_);
  std::unique_ptr<SequenceSearch> sequences_;
  Starts found_;
  double spent_ = 0;
  double spent_on_prices_ = 0;
  double next_work_;
  bool wants_certificate_;
  bool prices_go_first_;
  bool can_search_ = is_one_machine_ || workload_.jobs.size() <= most_exact_jobs;
  bool has_searched_ = false;
  bool done_ = false;
};

}  // namespace flowtime::cluster
