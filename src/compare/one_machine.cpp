// The rows run one after another under one clock: the policies, which are quick, then the paper's algorithms,
// each within a share, and last the search, which can use any time that is left.
#include <fmt/core.h>

#include <algorithm>

#include "compare/builder.hpp"
#include "compare/models.hpp"
#include "compare/online_rows.hpp"
#include "flowtime/error.hpp"
#include "model/parallel.hpp"
#include "model/reserves.hpp"
#include "model/text.hpp"
#include "replay/policies.hpp"
#include "single/norms/period_solver.hpp"
#include "solve/algorithms.hpp"
#include "solve/outcome.hpp"

namespace flowtime {
namespace {

bool applies(const AlgorithmEntry& entry, const Jobs& jobs) {
  return entry.on_one_machine && (entry.algorithm != Algorithm::edf || !jobs.source().targets.empty());
}

class OneMachineRows {
 public:
  OneMachineRows(const Jobs& jobs, const CompareOptions& options, const Limits& limits)
      : jobs_(jobs), options_(options), limits_(limits), builder_(jobs, jobs, options) {}

  Comparison compare() {
    std::optional<Observed> observed = observe(jobs_, builder_.scorer());
    if (has_room_for_an_early_bound()) {
      run_both(
          2, [&] { add_policies(); }, [&] { builder_.quick_bound(); });
    } else {
      add_policies();
    }
    for (const OnlineRow& row : rows_by_estimates(jobs_)) {
      if (is_chosen(options_, row.name)) add_row(row);
    }
    for (const OnlineRow& row : rows_by_priority(jobs_, options_)) add_row(row);
    if (options_.solve.on_progress) report_progress();
    add_papers_algorithms();
    Result best =
        builder_.search(limits_.next(limits_.seconds_left() - row_seconds_ / 2), timed_by(limits_, options_));
    Comparison comparison = builder_.finish(std::move(best), std::move(observed));
    comparison.caveats = one_machine_caveats(jobs_, options_);
    for (const std::string& caveat : comparison.caveats) comparison.verdict += " " + caveat;
    return comparison;
  }

 private:
  // A row cannot be cut short, and the search's first schedule costs about as much again.
  [[nodiscard]] double spare_seconds() const { return limits_.seconds_left() - 2 * row_seconds_; }

  // With that at hand, a long log that is stopped has its answer at once.
  [[nodiscard]] bool has_room_for_an_early_bound() const {
    constexpr std::size_t bytes_per_job = 600;
    return !options_.no_search && seconds_for_a_first_answer(jobs_.size()) > 0 && limits_.threads() > 1 &&
           limits_.memory_bytes() / bytes_per_job > jobs_.size();
  }

  void add_policies() {
    for (const AlgorithmEntry& entry : algorithms()) {
      if (entry.kind != AlgorithmKind::policy || !applies(entry, jobs_) || !is_chosen(options_, entry.name))
        continue;
      const double began = limits_.elapsed();
      add_row(entry, RowKind::policy, std::max(spare_seconds(), reserve::least_seconds_for_rows - began));
      if (row_seconds_ == 0) row_seconds_ = limits_.elapsed() - began;
    }
  }

  // They are slow, so a comparison with no search runs only those that were asked for by name.
  void add_papers_algorithms() {
    if (options_.no_search && options_.built_in_policies.empty()) return;
    for (const AlgorithmEntry& entry : algorithms()) {
      if (entry.kind == AlgorithmKind::paper && is_chosen(options_, entry.name))
        add_row(entry, RowKind::paper, reserve::share_for_a_papers_row * spare_seconds());
    }
  }

  void add_row(const AlgorithmEntry& entry, RowKind kind, double seconds) {
    const std::string name{entry.name};
    if (limits_.stop_token().stop_requested())
      return builder_.add(unfinished_row(name, kind, StopReason::interrupted));
    if (seconds <= 0) return builder_.add(unfinished_row(name, kind, StopReason::time_limit));
    try {
      const Result result = solve_within({.jobs = jobs_,
                                          .options = options_for_row(options_, entry.algorithm),
                                          .limits = limits_.next(seconds),
                                          .with_bound = kind != RowKind::policy});
      builder_.add(has_finished(result) ? builder_.scored(name, kind, result)
                                        : unfinished_row(name, kind, result.stop_reason));
      builder_.offer_as_start(result.schedule, result.objective);
    } catch (const InputError& refusal) {
      // Such as a quantum that makes too many pieces, which is no reason to lose the other rows.
      builder_.add({.name = name, .kind = kind, .note = fmt::format("did not finish: {}.", refusal.what())});
    }
  }

  // A priority that reads the wait may be slow on a long queue, so it gets only a share of the time.
  void add_row(const OnlineRow& row) {
    const Limits own = limits_.next(std::max(reserve::share_for_a_replay * spare_seconds(),
                                             reserve::least_seconds_for_rows - limits_.elapsed()));
    Budget budget = replay::budget_for(own, jobs_.size());
    std::optional<Schedule> schedule = own.reached() ? std::nullopt : row.schedule(budget);
    if (!schedule) {
      const StopReason reason = budget.stop_reason().value_or(own.reached().value_or(StopReason::time_limit));
      return builder_.add(unfinished_row(row.name, RowKind::policy, reason));
    }
    const Result result = checked_result({jobs_, options_for_row(options_, Algorithm::priority), own},
                                         {.schedule = std::move(*schedule)});
    builder_.add(builder_.scored(row.name, RowKind::policy, result));
    builder_.offer_as_start(result.schedule, result.objective);
  }

  // The search will have nothing to say for a while.
  void report_progress() {
    if (options_.no_search) return;
    if (const std::optional<Progress> now = builder_.standing())
      options_.solve.on_progress({limits_.elapsed(), now->objective, now->lower_bound});
  }

  const Jobs& jobs_;
  const CompareOptions& options_;
  const Limits& limits_;
  ComparisonBuilder builder_;
  double row_seconds_ = 0;  // What one policy's row takes.
};

std::vector<std::string> one_machine_algorithms(const Jobs& jobs) {
  std::vector<std::string> names;
  for (const AlgorithmEntry& entry : algorithms()) {
    if (applies(entry, jobs) && entry.kind != AlgorithmKind::search) names.emplace_back(entry.name);
  }
  for (const OnlineRow& row : rows_by_estimates(jobs)) names.push_back(row.name);
  return names;
}

void check_one_machine_options(const Jobs& /*jobs*/, const CompareOptions& options) {
  const auto refuse = [](bool given, std::string_view option) {
    if (given) throw InputError(fmt::format("{} needs --cluster", option));
  };
  refuse(!options.sizes.empty(), "--sizes");
  refuse(!options.current.empty(), "--current");
  refuse(options.solve.holds == Holds::keep, "--holds keep");
  for (const NamedPolicy& policy : options.policies) {
    if (!policy.priority && !policy.preemptive.evaluate)
      throw InputError(fmt::format("policy {} has no priority", printable(policy.name)));
  }
}

std::vector<std::string> one_machine_assumptions(const Jobs& /*jobs*/) {
  return {
      "The model takes preemption as free, and lengths and arrivals as known. A ratio is therefore a "
      "ceiling on what any scheduler could gain, and a real one may gain much less."};
}

}  // namespace

const ComparisonModel one_machine_comparison{
    .algorithm_names = one_machine_algorithms,
    .check = check_one_machine_options,
    .compare = [](const Jobs& jobs, const CompareOptions& options,
                  const Limits& limits) { return OneMachineRows(jobs, options, limits).compare(); },
    .assumptions = one_machine_assumptions,
    .empty_certificate = [](const Jobs& /*jobs*/) { return std::optional<Certificate>(); },
    .quick_bound = [](const Jobs& jobs,
                      double norm) { return quick_bound(BusyPeriods(jobs.all()), jobs.grid(), norm); },
    .explain_one_row = [](Comparison& /*comparison*/, const Scorer& /*scorer*/) {}};

}  // namespace flowtime
