#include "cluster/search/sliced_bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cluster/search/split_points.hpp"
#include "cluster/tuning.hpp"

namespace flowtime::cluster {

SlicedBound::SlicedBound(const Workload& workload, std::span<const Time> starts, const BoundOptions& options)
    : workload_(workload), unit_(workload), options_(options) {
  cut(starts);
}

// Called again once every slice is done. If a gap is left, the best schedules of two slices may be in each
// other's way, and a slice that holds both can settle that.
void SlicedBound::cut(std::span<const Time> starts) {
  const std::span<const RigidJob> jobs = workload_.jobs;
  std::vector<Slice> earlier = std::exchange(slices_, {});
  auto next = earlier.begin();
  for (std::size_t first = 0, end = 0; first < jobs.size(); first = end) {
    const auto first_inner = next;
    bool waits = false;
    for (Time reach = unplaced; end < jobs.size(); ++end) {
      const bool is_inside = next != first_inner && end < next[-1].end();
      if (end > first && !is_inside && jobs[end].release >= reach) break;
      if (next != earlier.end() && next->first() == end) ++next;
      Time start = starts[end];
      if (next != first_inner && end < next[-1].end() && !next[-1].found().empty())
        start = std::max(start, next[-1].found()[end - next[-1].first()]);
      reach = end == first ? start + jobs[end].processing : std::max(reach, start + jobs[end].processing);
      waits |= starts[end] > jobs[end].release && jobs[end].weight > Weight{0};
    }
    const bool is_known =
        next - first_inner == 1 && first_inner->first() == first && first_inner->end() == end;
    const Workload joined{workload_.size, jobs.subspan(first, end - first)};
    const bool can_search = end - first <= (is_one_machine(joined) ? tuning.slices.longest : most_exact_jobs);
    if (!earlier.empty() && (is_known || !waits || !can_search)) {
      std::move(first_inner, next, std::back_inserter(slices_));
    } else if (waits) {
      std::size_t from = first;
      for (const std::size_t until : split_points(joined, starts.subspan(first), tuning.slices.longest)) {
        slices_.emplace_back(workload_, std::exchange(from, first + until), first + until, unit_, options_);
      }
      for (auto inner = first_inner; inner != next; ++inner) slices_.back().inherit(std::move(*inner));
    }
  }
  done_ = std::ranges::all_of(slices_, &Slice::done);
}

// Each slice's share of the work grows with its gap and its size. Where the work is too little for all, the
// slices with the least gap for each job get none, so that the others have enough.
void SlicedBound::share_out(std::span<const Time> starts, double work_left) {
  for (std::size_t index = 0; index < slices_.size(); ++index) {
    const Slice& slice = slices_[index];
    if (slice.done()) continue;
    const double gap = 1 + std::max(0.0, static_cast<double>((slice.wait_in(starts) - slice.bound()).value));
    tasks_.push_back({index, std::sqrt(gap * static_cast<double>(slice.end() - slice.first()))});
  }
  std::ranges::stable_sort(tasks_, {},
                           [&](const Task& task) { return slices_[task.slice].least_work() / task.share; });
  double spent = 0;
  double all_shares = 0;
  for (Task& task : tasks_) {
    const Slice& slice = slices_[task.slice];
    if (all_shares > 0 && slice.least_work() * (all_shares + task.share) > task.share * (spent + work_left)) {
      task.share = 0;
    } else {
      all_shares += task.share;
      spent += slice.spent();
    }
  }
  for (Task& task : tasks_) {
    task.due = task.share * (spent + credit_) / all_shares;
    task.total = task.share * (spent + work_left) / all_shares;
  }
}

std::size_t SlicedBound::plan(std::span<const Time> starts, double work, double work_left,
                              std::size_t memory) {
  tasks_.clear();
  if (done_) return 0;
  credit_ += work;
  share_out(starts, work_left);
  std::size_t held = 0;
  for (const Slice& slice : slices_) held += slice.bytes();
  // A round needs about as much again as its slice holds.
  spare_memory_ = memory - std::min(memory, 2 * held);
  std::size_t spare = spare_memory_;
  // First rounds prove the most for their work, so they come before all others, and need no share.
  double for_first_rounds = std::max(work, credit_);
  std::erase_if(tasks_, [&](const Task& task) {
    const Slice& slice = slices_[task.slice];
    if (slice.has_begun()) return slice.spent() + slice.next_work() / 2 > task.due;
    const std::size_t wanted = tuning.slices.bytes_per_job * (slice.end() - slice.first());
    if (for_first_rounds <= 0 || wanted > spare) return true;
    for_first_rounds -= slice.next_work();
    spare -= wanted;
    return false;
  });
  std::ranges::stable_sort(tasks_, std::greater{}, [&](const Task& task) { return expected_work(task); });
  for (const Task& task : tasks_) credit_ += slices_[task.slice].spent();
  return tasks_.size();
}

double SlicedBound::expected_work(const Task& task) const {
  const Slice& slice = slices_[task.slice];
  return std::max(slice.next_work(), task.due - slice.spent());
}

std::size_t SlicedBound::tasks_longer_than(double work) const {
  return std::ranges::count_if(tasks_, [&](const Task& task) { return expected_work(task) > work; });
}

void SlicedBound::run(std::size_t task, std::span<const Time> starts, Budget& budget) {
  const auto [index, share, due, total] = tasks_[task];
  Slice& slice = slices_[index];
  do {
    // Short of memory, it lets its prices converge and ends.
    const double progress =
        spare_memory_ == 0
            ? 2
            : (slice.has_begun() ? std::min(1.0, (slice.spent() + slice.next_work()) / total) : 0);
    slice.improve(starts, progress, spare_memory_ / 2, budget);
  } while (!slice.done() && !budget.stop_reason() && slice.spent() + slice.next_work() / 2 <= due);
}

std::size_t SlicedBound::longest_open() const {
  std::size_t longest = 0;
  for (const Slice& slice : slices_)
    longest = std::max(longest, slice.done() ? 0 : slice.end() - slice.first());
  return longest;
}

bool SlicedBound::has_searched_exactly() const {
  return std::ranges::any_of(tasks_, [&](const Task& task) { return slices_[task.slice].has_searched(); });
}

void SlicedBound::collect(std::span<Time> starts, Time max_wait) {
  if (done_) return;
  for (const Task& task : tasks_) credit_ -= slices_[task.slice].spent();
  adopt_found(starts, max_wait);
  if (std::ranges::all_of(slices_, &Slice::done)) cut(starts);
  bound_ = {};
  pricing_work_ = 0;
  for (const Slice& slice : slices_) {
    bound_ += slice.bound();
    pricing_work_ += static_cast<double>(slice.pricing_work());
  }
}

// Only where no other job runs at the same time.
void SlicedBound::adopt_found(std::span<Time> starts, Time max_wait) const {
  const std::span<const RigidJob> jobs = workload_.jobs;
  Time reach{INT64_MIN};
  std::size_t passed = 0;
  for (const Slice& slice : slices_) {
    const std::span<const RigidJob> own = jobs.subspan(slice.first(), slice.found().size());
    if (own.empty() || weighted_wait(own, slice.found()) >= slice.wait_in(starts) ||
        longest_wait(own, slice.found()) > max_wait)
      continue;
    for (; passed < slice.first(); ++passed)
      reach = std::max(reach, starts[passed] + jobs[passed].processing);
    bool is_alone = reach <= own.front().release;
    for (std::size_t job = 0; job < own.size() && slice.end() < jobs.size(); ++job) {
      is_alone &= slice.found()[job] + own[job].processing <= jobs[slice.end()].release;
    }
    if (is_alone) std::ranges::copy(slice.found(), &starts[slice.first()]);
  }
}

Cost SlicedBound::list_prices(std::vector<PlacedPrices>& list) const {
  Int128 value = 0;
  for (const Slice& slice : slices_) value += slice.list_prices(list);
  return unit_.cost(value);
}

}  // namespace flowtime::cluster
