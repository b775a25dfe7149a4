// What an algorithm tells the driver: how to split the jobs, and how to start and improve one part.
#pragma once

#include <memory>

#include "model/busy_periods.hpp"
#include "model/parallel.hpp"
#include "model/part.hpp"
#include "solve/outcome.hpp"

namespace flowtime {

struct Scope {
  std::span<const JobIndex> index;  ///< The part's jobs, by position in the instance.
  Time start;                       ///< Where the part's own clock starts.
};

struct Start {
  Standing standing;
  std::unique_ptr<Part> open;  ///< Null where no step is needed.
};

class Method {
 public:
  virtual ~Method() = default;

  [[nodiscard]] virtual std::size_t part_count() const { return 0; }
  [[nodiscard]] virtual Scope scope(std::size_t /*part*/) const { return {}; }
  /// `completions` comes empty or with the initial schedule's, and leaves with the first schedule's. Several
  /// threads call this at once.
  virtual Start start(std::size_t /*part*/, std::vector<Time>& /*completions*/) { return {}; }
  /// Makes the schedule from the best completions, by job. A search leaves the bound to the driver.
  virtual Outcome finish(std::span<const Time> completions, StopReason reason) = 0;

  /// Whether the parts' standings only ever improve, so that they show progress and can meet a gap.
  [[nodiscard]] virtual bool is_search() const { return true; }
  /// Whether the best schedule so far will do, once its gap is small enough.
  [[nodiscard]] virtual bool may_stop() const { return true; }
  /// What each job takes whatever the memory limit: its record, its share of the schedule, and its text.
  [[nodiscard]] virtual std::size_t bytes_per_job() const { return 200; }
  /// For finish() and the final check, given how long it took to start every part.
  [[nodiscard]] virtual double wrap_up_seconds(double start_seconds) const { return start_seconds; }
};

/// Runs any algorithm: starts its parts, improves them until a limit is reached, and checks the best so far.
Result drive(Method& method, const Task& task);
/// The same, up to the check.
Outcome run_method(Method& method, const Task& task);
/// drive() on one machine, with a certificate where the options ask for one.
Result drive_and_certify(Method& method, const Task& task);

/// On one machine the parts are the busy periods, and completions serve as deadlines.
class PeriodMethod : public Method {
 public:
  explicit PeriodMethod(BusyPeriods periods) : periods_(std::move(periods)) {}

  [[nodiscard]] std::size_t part_count() const override { return periods_.size(); }
  [[nodiscard]] Scope scope(std::size_t part) const override {
    return {periods_[part].index, periods_[part].start};
  }

 protected:
  /// The periods start side by side, so only one that holds most of the jobs has threads to spare.
  [[nodiscard]] unsigned threads_to_start(JobSpan jobs, unsigned threads) const {
    return 2 * jobs.size() > periods_.job_count() ? threads_for(jobs.size(), threads) : 1;
  }

  BusyPeriods periods_;
};

std::unique_ptr<Method> make_search_method(const Task& task);
std::unique_ptr<Method> make_paper_method(const Task& task);
std::unique_ptr<Method> make_policy_method(const Task& task);
std::unique_ptr<Method> make_cluster_method(const Task& task);

}  // namespace flowtime
