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

// Each slice's share of the work grows with its wait and its size.
std::size_t SlicedBound::plan(std::span<const Time> starts, double work, double work_left,
                              std::size_t memory) {
  tasks_.clear();
  if (done_) return 0;
  double spent = 0;
  double all_shares = 0;
  std::size_t held = 0;
  for (std::size_t index = 0; index < slices_.size(); ++index) {
    const Slice& slice = slices_[index];
    held += slice.bytes();
    if (slice.done()) continue;
    const double wait = 1 + static_cast<double>(slice.wait_in(starts).value);
    const double share = std::sqrt(wait * static_cast<double>(slice.end() - slice.first()));
    tasks_.push_back({index, share, share});
    all_shares += share;
    spent += slice.spent();
  }
  credit_ += work;
  // A round needs about as much again as its slice holds.
  spare_memory_ = memory - std::min(memory, 2 * held);
  std::size_t spare = spare_memory_;
  std::ranges::stable_sort(tasks_, std::greater{}, &Task::due);
  for (Task& task : tasks_) {
    const Slice& slice = slices_[task.slice];
    task.due *= (spent + credit_) / all_shares;
    task.total *= (spent + work_left) / all_shares;
    const std::size_t wanted =
        slice.has_begun() ? 0 : tuning.slices.bytes_per_job * (slice.end() - slice.first());
    // A slice whose whole share would not pay for its first rounds leaves that to the others.
    const bool is_due = slice.has_begun() ? slice.spent() + slice.next_work() / 2 <= task.due
                                          : slice.next_work() <= task.total + credit_ / 4;
    if (!is_due || wanted > spare) task.due = 0;
    if (task.due > 0) spare -= wanted;
  }
  std::erase_if(tasks_, [](const Task& task) { return task.due == 0; });
  for (const Task& task : tasks_) credit_ += slices_[task.slice].spent();
  return tasks_.size();
}

void SlicedBound::run(std::size_t task, std::span<const Time> starts, Budget& budget) {
  const auto [index, due, total] = tasks_[task];
  Slice& slice = slices_[index];
  do {
    // Short of memory, it lets its prices converge and ends.
    const double progress =
        spare_memory_ == 0
            ? 2
            : std::min(1.0, (slice.spent() + (slice.has_begun() ? slice.next_work() : 0)) / total);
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
