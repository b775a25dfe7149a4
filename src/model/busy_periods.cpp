#include "model/busy_periods.hpp"

#include <algorithm>
#include <tuple>

#include "model/parallel.hpp"
#include "model/sorting.hpp"

namespace flowtime {
namespace {

std::vector<JobIndex> release_order(std::span<const Job> jobs) {
  constexpr std::ptrdiff_t many_at_one_instant = 1000;
  std::vector<JobIndex> order;
  order.reserve(jobs.size());
  for (JobIndex index = 0; index < jobs.size(); ++index) {
    if (jobs[index].processing > Time{0}) order.push_back(index);
  }
  const auto by_release = [&](JobIndex left, JobIndex right) {
    return jobs[left].release < jobs[right].release;
  };
  if (!std::is_sorted(order.begin(), order.end(), by_release))
    sort_by(order, [&](JobIndex job) { return jobs[job].release.value; });
  for (auto first = order.begin(); first != order.end();) {
    const auto last =
        std::find_if(first, order.end(), [&](JobIndex next) { return by_release(*first, next); });
    if (last - first > many_at_one_instant) {
      sort_by({first, last}, [&](JobIndex job) { return -jobs[job].weight.value; });
      sort_by({first, last}, [&](JobIndex job) { return jobs[job].processing.value; });
    } else {
      std::sort(first, last, [&](JobIndex left, JobIndex right) {
        return std::tie(jobs[left].processing, jobs[right].weight, left) <
               std::tie(jobs[right].processing, jobs[left].weight, right);
      });
    }
    first = last;
  }
  return order;
}

}  // namespace

BusyPeriods::BusyPeriods(std::span<const Job> jobs) : index_(release_order(jobs)) {
  jobs_.reserve(index_.size());
  Time end;
  for (const JobIndex index : index_) {
    const Job& job = jobs[index];
    if (starts_.empty() || job.release >= end) {
      starts_.push_back(job.release);
      offsets_.push_back(static_cast<JobIndex>(jobs_.size()));
      end = job.release;
    }
    end += job.processing;
    jobs_.push_back({job.release - starts_.back(), job.processing, job.weight});
  }
  offsets_.push_back(static_cast<JobIndex>(jobs_.size()));
}

BusyPeriod BusyPeriods::operator[](std::size_t period) const {
  const std::size_t offset = offsets_[period];
  const std::size_t count = offsets_[period + 1] - offset;
  return {starts_[period], JobSpan(jobs_).subspan(offset, count), std::span(index_).subspan(offset, count)};
}

// In waves of one block for each thread, so that little is held twice.
Schedule BusyPeriods::schedule(const std::function<void(const BusyPeriod&, Schedule&)>& run,
                               unsigned threads) const {
  constexpr std::size_t jobs_in_a_block = 30'000;
  Schedule whole;
  whole.reserve(2 * job_count());
  std::vector<Schedule> blocks(threads);
  for (std::vector<std::size_t> ends{0}; ends.back() < size();) {
    ends = {ends.back()};
    while (ends.size() <= threads && ends.back() < size()) {
      const auto end =
          std::lower_bound(offsets_.begin(), offsets_.end() - 1, offsets_[ends.back()] + jobs_in_a_block);
      ends.push_back(static_cast<std::size_t>(end - offsets_.begin()));
    }
    parallel_for(ends.size() - 1, threads, [&](std::size_t block) {
      Schedule& joined = block == 0 ? whole : blocks[block];
      Schedule pieces;
      for (std::size_t index = ends[block]; index < ends[block + 1]; ++index) {
        const BusyPeriod period = (*this)[index];
        pieces.clear();
        run(period, pieces);
        for (const Piece& piece : pieces)
          joined.push_back({period.index[piece.job], period.start + piece.start, period.start + piece.end});
      }
    });
    for (Schedule& block : blocks) {
      whole.insert(whole.end(), block.begin(), block.end());
      block.clear();
    }
  }
  return whole;
}

Time total_processing(JobSpan jobs) {
  Time total;
  for (const Job& job : jobs) total += job.processing;
  return total;
}

}  // namespace flowtime
