#include "solve/monitor.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/rounding.hpp"
#include "single/norms/period_solver.hpp"
#include "single/norms/power.hpp"

namespace flowtime {
namespace {

constexpr std::size_t program_bytes = 16 << 20;

bool within_gap(const Standing& standing, double gap) {
  if (!standing.bound.is_exact()) {
    return bound_meets(standing.bound.to_double(), standing.objective.to_double(), gap);
  }
  const Int128 objective = standing.objective.numerator();
  return static_cast<long double>(objective - standing.bound.numerator()) <=
         gap * static_cast<long double>(objective);
}

// Norm 1 keeps running sums. The others keep every part's standing, and combine them when asked.
class Totals {
 public:
  Totals(double norm, std::size_t parts)
      : norm_(norm), objectives_(norm == 1 ? 0 : parts), bounds_(objectives_.size()) {}

  void replace(std::size_t part, const Standing& before, const Standing& now) {
    if (norm_ == 1) {
      objective_.value += now.objective.numerator() - before.objective.numerator();
      bound_.value += now.bound.numerator() - before.bound.numerator();
    } else {
      objectives_[part] = now.objective;
      bounds_[part] = now.bound;
    }
  }
  [[nodiscard]] Standing on(const Grid& grid) const {
    if (norm_ == 1) return {grid.cost(objective_), grid.cost(bound_)};
    return {combine_objectives(objectives_, norm_, grid), combine_bounds(bounds_, norm_, grid)};
  }

 private:
  double norm_;
  Cost objective_;
  Cost bound_;
  std::vector<Number> objectives_;
  std::vector<Number> bounds_;
};

class SearchMonitor final : public Monitor {
 public:
  SearchMonitor(const Method& method, const Task& task)
      : method_(method), task_(task), totals_(task.options.norm, method.part_count()) {}

  void add(std::size_t first_part, std::span<const Standing> standings) override {
    for (const Standing& standing : standings) totals_.replace(first_part++, {}, standing);
  }

  void update(const OpenPart& open, const Standing& before) override {
    Standing last = before;
    for (const PhaseEnd& phase : open.part->take_phases()) {
      totals_.replace(open.index, std::exchange(last, phase.standing), phase.standing);
      trace(phase.name);
    }
    totals_.replace(open.index, last, open.part->standing());
  }

  // Reports come ever less often, so that a long solve keeps a short history. Between them only norm 1 is
  // cheap enough to look at.
  bool meets_gap(bool exactly) override {
    const double seconds = task_.limits.elapsed();
    if (history_.empty()) trace("start");
    const bool is_due = history_.empty() || seconds >= 1.02 * history_.back().seconds + 0.002;
    if (!is_due && !exactly && task_.options.norm != 1) return false;
    const Standing total = totals_.on(task_.jobs.grid());
    if (is_due) {
      history_.push_back({seconds, total.objective.to_double(), total.bound.to_double()});
      if (task_.options.on_progress) report(history_.back());
    }
    const double gap = std::max(task_.options.gap, total.bound.is_exact() ? 0 : norm_tolerance);
    return within_gap(total, gap) && method_.may_stop();
  }

  [[nodiscard]] bool part_meets_gap(const Standing& standing) const override {
    return method_.may_stop() && within_gap(standing, task_.options.gap);
  }

  // The parts share a quarter. Their shares go by size, not by timing, so that a work limit gives the same
  // answer every time.
  [[nodiscard]] std::size_t share_memory(const std::vector<OpenPart>& open,
                                         std::size_t limit) const override {
    const std::size_t memory = limit - std::min(limit, least_bytes());
    std::size_t jobs = 0;
    for (const OpenPart& one : open) jobs += one.job_count;
    for (const OpenPart& one : open) one.part->keep_within(memory / 4 / jobs * one.job_count);
    return memory - memory / 4;
  }

  void complete(Outcome& outcome) override {
    outcome.lower_bound = totals_.on(task_.jobs.grid()).bound;
    outcome.history = std::move(history_);
    outcome.trace = std::move(trace_);
    if (task_.limits.memory_bytes() >= least_bytes()) return;
    outcome.notes.push_back(fmt::format(
        "these jobs and their schedule alone take about {} MB, which is more than the memory limit of {} MB",
        least_bytes() / 1'000'000 + 1, task_.limits.memory_bytes() / 1'000'000));
  }

 private:
  [[nodiscard]] std::size_t least_bytes() const {
    return program_bytes + method_.bytes_per_job() * task_.jobs.size();
  }

  void report(Progress progress) {
    if (!margin_) margin_.emplace(task_.jobs, task_.options.norm);
    progress.lower_bound = margin_->lowered(progress.lower_bound);
    task_.options.on_progress(progress);
  }

  void trace(std::string_view phase) {
    if (!task_.options.trace) return;
    const Standing total = totals_.on(task_.jobs.grid());
    trace_.push_back({task_.limits.elapsed(), std::string{phase}, total.objective, total.bound});
  }

  const Method& method_;
  const Task& task_;
  Totals totals_;
  std::optional<RoundingMargin> margin_;
  std::vector<Progress> history_;
  std::vector<TraceRow> trace_;
};

}  // namespace

std::unique_ptr<Monitor> make_monitor(const Method& method, const Task& task) {
  return method.is_search() ? std::make_unique<SearchMonitor>(method, task) : std::make_unique<Monitor>();
}

}  // namespace flowtime
