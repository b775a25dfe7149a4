#include "single/bounds/mean_busy_time.hpp"

#include <vector>

#include "model/edf.hpp"
#include "single/policies/policies.hpp"

namespace flowtime {
namespace {

constexpr int fraction_bits = 40;

struct StartedJob {
  JobIndex job = 0;
  Time done;
  Time paused_at;
  Int128 early_work = 0;  // The sum over its pauses of work done before the pause x the pause's length.
};

// A sum of weight x early_work / length, each term rounded up to a multiple of 2^-fraction_bits.
class Discount {
 public:
  void add(const Job& job, Int128 early_work) {
    const std::int64_t length = job.processing.value;
    const Int128 rest = early_work % length * job.weight.value;
    whole_ += early_work / length * job.weight.value + rest / length;
    fraction_ += ((rest % length << fraction_bits) + length - 1) / length;
  }
  // Objectives are integers, so the bound may be rounded up, and the discount down.
  [[nodiscard]] Cost floor() const { return Cost{whole_ + (fraction_ >> fraction_bits)}; }

 private:
  Int128 whole_ = 0;
  Int128 fraction_ = 0;
};

}  // namespace

// A job's mean busy time plus half its length is its completion time less early_work / length.
Cost mean_busy_time_bound(JobSpan jobs) {
  thread_local Schedule pieces;
  thread_local std::vector<StartedJob> started;  // A stack, since priorities are fixed.
  pieces.clear();
  started.clear();
  run_policy({Algorithm::hdf}, jobs, pieces);

  Cost flow;
  Discount discount;
  for (const Piece& piece : pieces) {
    if (started.empty() || started.back().job != piece.job) started.push_back({piece.job});
    StartedJob& top = started.back();
    top.early_work += Int128{top.done.value} * (piece.start - top.paused_at).value;
    top.done += piece.end - piece.start;
    top.paused_at = piece.end;
    const Job& job = jobs[piece.job];
    if (top.done < job.processing) continue;
    flow += job.weight * (piece.end - job.release);
    if (top.early_work > 0) discount.add(job, top.early_work);
    started.pop_back();
  }
  return flow - discount.floor();
}

bool has_equal_weights(JobSpan jobs) {
  return std::all_of(jobs.begin(), jobs.end(), [&](const Job& job) { return job.weight == jobs[0].weight; });
}

Cost first_bound(const BusyPeriods& periods) {
  Cost total;
  std::vector<Time> completions;
  for (std::size_t index = 0; index < periods.size(); ++index) {
    const JobSpan jobs = periods[index].jobs;
    if (has_equal_weights(jobs)) {
      if (jobs.front().weight == Weight{0}) continue;
      policy_completions({Algorithm::srpt}, jobs, completions);
      total += weighted_flow(jobs, completions);
    } else {
      total += mean_busy_time_bound(jobs);
    }
  }
  return total;
}

}  // namespace flowtime
