// The checker. It shares no code with any algorithm, so that a fault in one cannot hide in the other.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "flowtime/error.hpp"
#include "flowtime/schedule.hpp"
#include "model/machine_model.hpp"
#include "verify/machines.hpp"

namespace flowtime {
namespace {

using checker::Violation;

// The rules of every model. `Machine` has those of one: what may run at once, and what may be paused.
template <class Machine>
class Checker : checker::Wording {
 public:
  Checker(const Jobs& jobs, std::optional<double> max_wait)
      : Wording(jobs), max_wait_(max_wait), received_(jobs.size()), machine_(jobs) {
    completions_.reserve(jobs.size());
    for (const Job& job : jobs.all()) completions_.push_back(job.release);
  }

  // On a long queue, pieces that follow each other are of jobs that lie far apart in memory.
  void prefetch(JobIndex job) const {
    if (job >= jobs_.size()) return;
    __builtin_prefetch(&jobs_[job]);
    __builtin_prefetch(&received_[job]);
    __builtin_prefetch(&completions_[job]);
    if (const auto& widths = jobs_.source().processors; !widths.empty()) __builtin_prefetch(&widths[job]);
  }

  // Pieces come in order of their starts.
  Violation add(const Piece& piece) {
    if (piece.job >= jobs_.size()) {
      return fmt::format("a piece runs job number {}, but there are {} jobs", piece.job, jobs_.size());
    }
    const Job& job = jobs_[piece.job];
    if (piece.end < piece.start) {
      return fmt::format("job {} has a piece that ends at {}, before its start at {}", name(piece.job),
                         instant(piece.end), instant(piece.start));
    }
    if (piece.start < job.release) {
      return fmt::format("job {} starts at {}, before its release at {}", name(piece.job),
                         instant(piece.start), instant(job.release));
    }
    if (piece.end == piece.start) return std::nullopt;
    if (Violation violation = machine_.take(piece)) return violation;
    if (Violation violation = long_wait(piece)) return violation;
    const Int128 total = Int128{received_[piece.job].value} + piece.end.value - piece.start.value;
    if (total > job.processing.value) {
      return fmt::format("job {} has run for {} by {}, more than its length of {}", name(piece.job),
                         duration(total), instant(piece.end), duration(job.processing.value));
    }
    received_[piece.job] += piece.end - piece.start;
    completions_[piece.job] = piece.end;
    return std::nullopt;
  }

  [[nodiscard]] Violation unfinished_job() const {
    for (JobIndex job = 0; job < jobs_.size(); ++job) {
      if (received_[job] == jobs_[job].processing) continue;
      return fmt::format("job {} runs for {}, less than its length of {}", name(job),
                         duration(received_[job].value), duration(jobs_[job].processing.value));
    }
    return std::nullopt;
  }

  std::vector<Time> take_completions() { return std::move(completions_); }

 private:
  [[nodiscard]] Violation long_wait(const Piece& piece) const {
    if (!max_wait_ || received_[piece.job] > Time{0}) return std::nullopt;
    const Int128 wait = Int128{piece.start.value} - jobs_[piece.job].release.value;
    // The limit is the double nearest to a decimal, and may lie just below it.
    const long double limit =
        *max_wait_ * (1 + 0x1p-52L) * static_cast<long double>(jobs_.grid().ticks_per_unit);
    if (static_cast<long double>(wait) <= limit) return std::nullopt;
    return fmt::format("job {} waits for {}, more than --max-wait {}", name(piece.job), duration(wait),
                       *max_wait_);
  }

  std::optional<double> max_wait_;
  std::vector<Time> received_;
  std::vector<Time> completions_;
  Machine machine_;
};

template <class Machine>
Verdict check_pieces(const Jobs& jobs, const Schedule& in_order, double norm,
                     std::optional<double> max_wait) {
  Machine::check_norm(norm);
  Checker<Machine> checker(jobs, max_wait);
  constexpr std::size_t ahead = 16;
  for (std::size_t piece = 0; piece < in_order.size(); ++piece) {
    if (piece + ahead < in_order.size()) checker.prefetch(in_order[piece + ahead].job);
    if (Violation violation = checker.add(in_order[piece])) return {.violation = std::move(*violation)};
  }
  if (Violation violation = checker.unfinished_job()) return {.violation = std::move(*violation)};
  return {.valid = true, .completions = checker.take_completions()};
}

Number objective(const Jobs& jobs, const std::vector<Time>& completions, double norm) {
  const auto weighted_flow = [&](std::size_t job) {
    return (Int128{completions[job].value} - jobs[job].release.value) * jobs[job].weight.value;
  };
  Int128 total = 0;
  Int128 largest = 0;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    if (__builtin_add_overflow(total, weighted_flow(job), &total)) {
      throw InputError("the schedule idles for so long that its objective is above the limit of 2^127");
    }
    largest = std::max(largest, weighted_flow(job));
  }
  if (norm == 1 || total == largest) return jobs.grid().cost(Cost{total});
  const Number scale = jobs.grid().cost(Cost{largest});
  if (std::isinf(norm)) return scale;
  // Relative to the largest term, no power overflows.
  long double sum = 0;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const long double share =
        static_cast<long double>(weighted_flow(job)) / static_cast<long double>(largest);
    sum += norm == 2 ? share * share : std::pow(share, static_cast<long double>(norm));
  }
  const long double root = std::pow(sum, 1.0L / norm) * static_cast<long double>(scale.numerator());
  return Number::approximate(static_cast<double>(root / static_cast<long double>(scale.denominator())));
}

}  // namespace

Verdict verify(const Jobs& jobs, const Schedule& schedule, double norm, std::optional<double> max_wait) {
  if (!(norm >= 1)) throw InputError(fmt::format("--norm must be at least 1, or inf; got {}", norm));
  if (max_wait && !(*max_wait >= 0))
    throw InputError(fmt::format("--max-wait must be at least 0; got {}", *max_wait));
  const auto starts_earlier = [](const Piece& left, const Piece& right) { return left.start < right.start; };
  const bool in_order = std::is_sorted(schedule.begin(), schedule.end(), starts_earlier);
  Schedule sorted = in_order ? Schedule{} : schedule;
  std::stable_sort(sorted.begin(), sorted.end(), starts_earlier);

  constexpr ByModel<decltype(&verify)> checks{.one_machine = check_pieces<checker::OneMachine>,
                                              .cluster = check_pieces<checker::Cluster>};
  Verdict verdict = checks[jobs](jobs, in_order ? schedule : sorted, norm, max_wait);
  if (verdict.valid) verdict.objective = objective(jobs, verdict.completions, norm);
  return verdict;
}

}  // namespace flowtime
