#include "single/policies/online_rules.hpp"

#include <tuple>

#include "model/deadlines.hpp"
#include "model/estimates.hpp"
#include "model/job_columns.hpp"
#include "single/policies/simulator.hpp"

namespace flowtime {
namespace {

template <class Rule>
Schedule schedule_of(const Arrivals& arrivals, Rule rule) {
  Schedule pieces;
  simulate(arrivals.jobs, std::move(rule), pieces);
  return arrivals.of_instance(std::move(pieces));
}

std::vector<Time> estimates_as_given(const Jobs& jobs, const Arrivals& arrivals) {
  return rows_of(first_estimates(jobs, Overruns::extend), arrivals.index);
}

// What a job has left, as far as a policy can tell from its estimate and from how long it has run.
struct ExpectedWork {
  [[nodiscard]] Time left(const ReadyJob& ready) const {
    const Time served = ready.processing - ready.remaining;
    return extended(estimates[ready.job], served) - served;
  }
  bool operator()(const ReadyJob& one, const ReadyJob& other) const {
    return one.weight * left(other) > other.weight * left(one);
  }

  std::span<const Time> estimates;
};

class ExpectedWorkRule : public UrgencyRule<ExpectedWork> {
 public:
  explicit ExpectedWorkRule(ExpectedWork work)
      : UrgencyRule(Preemption::when_more_urgent, work), work_(work) {}

  ReadyJob pop() { return running_ = UrgencyRule::pop(); }
  [[nodiscard]] Time time_to_decision(Time served) const {
    ReadyJob now = running_;
    now.remaining -= served;
    return work_.left(now);
  }

 private:
  ExpectedWork work_;
  ReadyJob running_;  // As it was when it took the machine.
};

}  // namespace

Arrivals::Arrivals(const Jobs& all, Ties ties) {
  index.reserve(all.size());
  for (JobIndex job = 0; job < all.size(); ++job) {
    if (all[job].processing > Time{0}) index.push_back(job);
  }
  const auto place = [&](JobIndex position) {
    const Job& job = all[position];
    const std::int64_t known = ties == Ties::by_length ? 1 : 0;
    return std::tuple{job.release.value, known * job.processing.value, -known * job.weight.value, position};
  };
  const auto earlier = [&](JobIndex left, JobIndex right) { return place(left) < place(right); };
  if (!std::is_sorted(index.begin(), index.end(), earlier)) std::sort(index.begin(), index.end(), earlier);
  jobs = rows_of(all.contents().jobs, index);
}

Schedule Arrivals::of_instance(Schedule pieces) const {
  for (Piece& piece : pieces) piece.job = index[piece.job];
  return pieces;
}

Schedule sjf_by_estimates(const Jobs& jobs) {
  const Arrivals arrivals(jobs, Ties::as_given);
  const std::vector<Time> estimates = estimates_as_given(jobs, arrivals);
  const auto seems_shorter = [&](const ReadyJob& left, const ReadyJob& right) {
    return estimates[left.job] < estimates[right.job];
  };
  return schedule_of(arrivals, UrgencyRule(Preemption::never, seems_shorter));
}

Schedule wsrpt_by_estimates(const Jobs& jobs) {
  const Arrivals arrivals(jobs, Ties::as_given);
  const std::vector<Time> estimates = estimates_as_given(jobs, arrivals);
  return schedule_of(arrivals, ExpectedWorkRule({estimates}));
}

Schedule edf_by_targets(const Jobs& jobs) {
  const Arrivals arrivals(jobs, Ties::as_given);
  const std::vector<long double> deadlines = rows_of(deadlines_of(jobs), arrivals.index);
  const auto is_due_sooner = [&](const ReadyJob& left, const ReadyJob& right) {
    return deadlines[left.job] < deadlines[right.job];
  };
  return schedule_of(arrivals, UrgencyRule(Preemption::when_more_urgent, is_due_sooner));
}

}  // namespace flowtime
