#include "cluster/search/slice.hpp"

#include <algorithm>

#include "cluster/tuning.hpp"

namespace flowtime::cluster {

Slice::Slice(const Workload& whole, std::size_t first, std::size_t end, const PriceUnit& unit,
             const BoundOptions& options)
    : workload_{whole.size, whole.jobs.subspan(first, end - first)},
      first_(first),
      unit_(unit),
      prices_(workload_, unit, options.seed),
      last_round_(static_cast<int>(std::min<std::size_t>(tuning.slices.most_rounds, 12 + 3 * (end - first)))),
      plain_share_(end - first > most_exact_jobs && prices_.needs_cuts() ? tuning.slices.usual_plain_share
                                                                         : 1),
      next_work_(tuning.slices.first_round_work_per_job * static_cast<double>(end - first)),
      wants_certificate_(options.wants_certificate),
      prices_go_first_(options.wants_certificate ||
                       (is_one_machine_ ? whole.jobs.size() : end - first) <= most_exact_jobs) {}

double Slice::least_work() const {
  if (prices_.rounds() > 1 || spent_ > spent_on_prices_) return 0;
  return tuning.slices.least_work_per_job * static_cast<double>(workload_.jobs.size());
}

void Slice::inherit(Slice inner) {
  bound_ += inner.bound_;
  inner.prices_.close();
  inherited_.push_back(std::move(inner));
}

void Slice::improve(std::span<const Time> starts, double progress, std::size_t memory, Budget& budget) {
  const std::uint64_t before = budget.spent();
  // The bound may come to rest on this schedule, which a better one of all the jobs may then replace.
  if (can_search_) keep_if_better(own(starts));
  has_searched_ = is_time_to_search();
  if (!has_searched_) {
    raise_prices(own(starts), progress, budget);
  } else if (is_one_machine_) {
    search_sequences(memory, budget);
  } else {
    search(memory, budget);
  }
  const auto work = static_cast<double>(budget.spent() - before + 100);
  spent_ += work;
  if (!has_searched_) spent_on_prices_ += work;
  next_work_ = has_searched_ && !is_one_machine_ ? 2 * work : work;
  done_ |= bound_ == wait_in(starts) || (has_prices() && !can_search_);
  if (done_ || has_prices()) prices_.close();
  if (done_ || !can_search_) sequences_.reset();
}

// The search on one machine has prices of its own. So on a slice whose prices take long, the two take turns.
bool Slice::is_time_to_search() const {
  if (has_prices() || !can_search_ || prices_go_first_) return has_prices();
  const double ratio = tuning.sequencing.jobs_for_equal_work / static_cast<double>(workload_.jobs.size());
  return spent_ - spent_on_prices_ < ratio * ratio * spent_on_prices_;
}

// The plain prices, which a certificate can state, converge first. Then window cuts raise the bound further.
void Slice::raise_prices(std::span<const Time> starts, double progress, Budget& budget) {
  const int round = prices_.rounds();
  const bool had_windows = prices_.has_windows();
  if (!had_windows && round <= tuning.slices.least_plain_rounds) {
    plain_share_ = std::max(plain_share_, progress / (1 - tuning.slices.cooling_share));
    if (plain_share_ > tuning.slices.most_plain_share) plain_share_ = 1;
  }
  const double within_phase =
      had_windows ? (progress - plain_share_) / (1 - plain_share_) : progress / plain_share_;
  const int cooling_rounds = std::clamp(last_round_ / 4, 4, 12);
  double cooling = std::max({0.0, 1 - (1 - within_phase) / tuning.slices.cooling_share,
                             1 - static_cast<double>(last_round_ - round - 1) / cooling_rounds});
  // While the plain share grows with the progress, only rounding errors are left of this.
  if (cooling < 1e-9) cooling = 0;
  prices_.round(starts, std::min(cooling, 1.0), budget);
  bound_ = std::max(bound_, unit_.cost(prices_.best_value()));
  const bool awaits_windows = !had_windows && plain_share_ < 1;
  const Stall stall =
      awaits_windows && !wants_certificate_ ? tuning.slices.stall_before_windows : tuning.slices.stall;
  if (static_cast<double>(prices_.best_value() - marked_value_) >
      stall.least_gain * static_cast<double>(marked_value_))
    std::tie(marked_round_, marked_value_) = std::pair{round, prices_.best_value()};
  const bool has_stalled = round > stall.rounds + marked_round_ + marked_round_ / 2;
  if (has_stalled || progress >= 2) last_round_ = std::min(last_round_, round + cooling_rounds);
  if (awaits_windows && progress < 1 && cooling >= 1) {
    prices_.open_windows();
    marked_round_ = round;
    last_round_ = round + tuning.slices.most_rounds;
  }
}

void Slice::keep_if_better(std::span<const Time> starts) {
  if (starts.empty()) return;
  if (found_.empty() || weighted_wait(workload_.jobs, starts) < weighted_wait(workload_.jobs, found_))
    found_.assign(starts.begin(), starts.end());
}

void Slice::search(std::size_t memory, Budget& budget) {
  const Cost ceiling = weighted_wait(workload_.jobs, found_);
  const ExactResult result =
      search_exactly(workload_, unit_, prices_.prices(), {.ceiling = ceiling, .width = width_}, budget);
  bound_ = std::max(bound_, result.bound);
  keep_if_better(result.starts);
  const std::size_t widest = memory / exact_bytes_per_state;
  done_ = result.complete || 2 * width_ > widest;
  width_ = std::min(tuning.exact.width_growth * width_, widest);
}

void Slice::search_sequences(std::size_t memory, Budget& budget) {
  if (!sequences_) sequences_ = std::make_unique<SequenceSearch>(workload_);
  sequences_->advance(weighted_wait(workload_.jobs, found_), tuning.sequencing.work_per_turn, memory, budget);
  bound_ = std::max(bound_, sequences_->bound());
  keep_if_better(sequences_->found());
  can_search_ = !sequences_->done();
  done_ = sequences_->has_proved();
}

Int128 Slice::list_prices(std::vector<PlacedPrices>& list) const {
  const std::size_t size = list.size();
  Int128 inherited = 0;
  for (const Slice& inner : inherited_) inherited += inner.list_prices(list);
  if (inherited >= prices_.value()) return inherited;
  list.resize(size);
  list.push_back({first_, &prices_.prices()});
  return prices_.value();
}

}  // namespace flowtime::cluster
