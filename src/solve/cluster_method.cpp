// A cluster has no busy periods that every good schedule shares, so its search is one part, which slices the
// jobs by itself. It starts from the best that any policy does in each stretch of time.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "cluster/search/certify.hpp"
#include "cluster/search/cluster_search.hpp"
#include "model/parallel.hpp"
#include "model/reserves.hpp"
#include "replay/policies.hpp"
#include "solve/method.hpp"

namespace flowtime {
namespace {

std::vector<Time> ends_of(const cluster::Instance& instance, std::vector<Time> starts) {
  for (std::size_t job = 0; job < starts.size(); ++job) starts[job] += instance.jobs[job].processing;
  return starts;
}

class ClusterPolicy final : public Method {
 public:
  explicit ClusterPolicy(const Task& task)
      : jobs_(task.jobs),
        policy_(task.policy != nullptr ? *task.policy : replay::policy(task.options.algorithm)),
        limits_(task.limits),
        with_bound_(task.with_bound),
        needs_a_schedule_(task.needs_a_schedule) {}

  [[nodiscard]] bool is_search() const override { return false; }

  // As on one machine, a time limit of 0 asks for no search, not for no schedule.
  Outcome finish(std::span<const Time> /*completions*/, StopReason /*reason*/) override {
    const cluster::Instance instance(jobs_);
    const double standing_in = std::min(reserve::placing_seconds_per_job * static_cast<double>(jobs_.size()),
                                        reserve::most_share_for_a_stand_in * limits_.seconds());
    Budget budget =
        replay::budget_for(limits_.shortened_by(needs_a_schedule_ ? standing_in : 0), jobs_.size());
    std::optional<cluster::Starts> starts = policy_.starts(instance.workload(), budget);
    Outcome outcome{.lower_bound = jobs_.grid().cost(running_cost(instance.jobs))};
    if (with_bound_) outcome.certificate = Certificate{instance.size};
    if (!starts) {
      outcome.stop_reason = budget.stop_reason().value_or(StopReason::time_limit);
      if (!needs_a_schedule_) throw ReplayStopped(outcome.stop_reason);
      outcome.notes.push_back(
          fmt::format("{} was stopped ({}), so this is not its schedule: the jobs start by least processor "
                      "time for their weight instead",
                      policy_.name, to_string(outcome.stop_reason)));
      starts = cluster::densest_first(instance.workload());
    }
    outcome.schedule = instance.schedule(*starts);
    return outcome;
  }

 private:
  const Jobs& jobs_;
  replay::Policy policy_;
  const Limits& limits_;
  bool with_bound_;
  bool needs_a_schedule_;
};

class ClusterPart final : public Part {
 public:
  ClusterPart(const cluster::Instance& instance, cluster::ClusterSearch& search)
      : instance_(instance), search_(search), unavoidable_(running_cost(instance.jobs)) {}

  std::uint64_t improve(const Limits& allowance) override {
    const std::uint64_t work = search_.step(allowance);
    ends_ = ends_of(instance_, search_.starts());
    return work;
  }
  [[nodiscard]] Standing standing() const override {
    return standing_with(search_.wait(), search_.slices().bound());
  }
  std::vector<PhaseEnd> take_phases() override {
    std::vector<PhaseEnd> phases;
    for (const auto& [name, wait, bound] : search_.take_phases())
      phases.push_back({name, standing_with(wait, bound)});
    return phases;
  }
  [[nodiscard]] std::span<const Time> completions() const override { return ends_; }
  [[nodiscard]] std::optional<StopReason> stop_reason() const override { return search_.stop_reason(); }
  [[nodiscard]] double urgency() const override { return 0; }
  [[nodiscard]] std::size_t memory_wanted(const Limits& /*limits*/) const override { return SIZE_MAX; }

 private:
  [[nodiscard]] Standing standing_with(Cost wait, Cost bound) const {
    return {Number{(unavoidable_ + wait).value}, Number{(unavoidable_ + bound).value}};
  }

  const cluster::Instance& instance_;
  cluster::ClusterSearch& search_;
  Cost unavoidable_;
  std::vector<Time> ends_;
};

class ClusterMethod final : public Method {
 public:
  explicit ClusterMethod(const Task& task)
      : task_(task),
        jobs_(task.jobs),
        all_(jobs_),
        searched_(all_),
        max_wait_(cluster::max_wait_in_ticks(task.options.max_wait, jobs_.grid())) {
    if (task.options.max_wait) return;
    // Jobs of weight 0 go into the holes at the end.
    std::erase_if(searched_.jobs, [](const cluster::RigidJob& job) { return job.weight == Weight{0}; });
    std::erase_if(searched_.index, [&](JobIndex job) { return jobs_[job].weight == Weight{0}; });
  }

  [[nodiscard]] std::size_t part_count() const override { return searched_.jobs.empty() ? 0 : 1; }
  [[nodiscard]] Scope scope(std::size_t /*part*/) const override { return {searched_.index}; }
  [[nodiscard]] bool may_stop() const override { return !search_ || search_->meets_max_wait(); }
  [[nodiscard]] std::size_t bytes_per_job() const override { return 400; }
  [[nodiscard]] double wrap_up_seconds(double /*start_seconds*/) const override {
    return reserve::final_check_seconds_per_job * static_cast<double>(jobs_.size());
  }

  Start start(std::size_t /*part*/, std::vector<Time>& completions) override {
    cluster::Starts starts =
        task_.policy_schedules ? best_of(*task_.policy_schedules) : best_of_the_policies();
    if (!completions.empty()) {
      for (std::size_t job = 0; job < starts.size(); ++job)
        completions[job] -= searched_.jobs[job].processing;
      cluster::merge_better(searched_.jobs, max_wait_, starts,
                            cluster::left_shift(searched_.workload(), completions));
    }
    completions = ends_of(searched_, starts);
    search_.emplace(searched_.workload(), std::move(starts),
                    cluster::SearchOptions{max_wait_, task_.options.seed, task_.options.certify});
    auto part = std::make_unique<ClusterPart>(searched_, *search_);
    return {part->standing(), part->stop_reason() ? nullptr : std::move(part)};
  }

  Outcome finish(std::span<const Time> completions, StopReason /*reason*/) override {
    cluster::Starts starts(all_.jobs.size(), cluster::unplaced);
    for (std::size_t job = 0; job < starts.size(); ++job) {
      if (is_searched(job)) starts[job] = completions[all_.index[job]] - all_.jobs[job].processing;
    }
    if (searched_.jobs.size() < all_.jobs.size()) {
      // Those that have found no hole when the time is up go last.
      const double after = (reserve::placing_seconds_per_job + reserve::final_check_seconds_per_job) *
                           static_cast<double>(jobs_.size());
      const double seconds =
          std::max(task_.limits.seconds_left() - after, reserve::least_seconds_for_starting_policies);
      Budget budget(task_.limits.next(seconds), unlimited_work);
      if (!cluster::fill_holes(all_.workload(), starts, cluster::Movable::unplaced_jobs, budget))
        starts = cluster::left_shift(all_.workload(), starts);
    }
    Outcome outcome{
        .schedule = all_.schedule(starts), .notes = std::move(notes_), .certificate = Certificate{all_.size}};
    if (!search_) return outcome;
    std::vector<cluster::PlacedPrices> prices;
    const Cost priced = running_cost(searched_.jobs) + search_->slices().list_prices(prices);
    cluster::Certified certified =
        cluster::certify(prices, search_->slices().unit(), searched_, jobs_.grid());
    outcome.certificate = std::move(certified.certificate);
    if (certified.exact) outcome.certified_at_least = jobs_.grid().cost(priced);
    return outcome;
  }

 private:
  [[nodiscard]] bool is_searched(std::size_t job) const {
    return task_.options.max_wait || all_.jobs[job].weight > Weight{0};
  }

  // Takes the stretches of time in which `starts`, a schedule of all the jobs, is the better.
  void merge_into(cluster::Starts& best, cluster::Starts starts) const {
    std::size_t kept = 0;
    for (std::size_t job = 0; job < starts.size(); ++job) {
      if (is_searched(job)) starts[kept++] = starts[job];
    }
    cluster::merge_better(searched_.jobs, max_wait_, best, starts);
  }

  [[nodiscard]] cluster::Starts best_of(std::span<const Schedule* const> schedules) const {
    cluster::Starts best = cluster::densest_first(searched_.workload());
    std::vector<Time> by_position(jobs_.size());
    for (const Schedule* schedule : schedules) {
      for (const Piece& piece : *schedule) by_position[piece.job] = piece.start;
      cluster::Starts starts;
      for (const JobIndex position : all_.index) starts.push_back(by_position[position]);
      merge_into(best, std::move(starts));
    }
    return best;
  }

  // On a long log the search soon beats every policy, and would miss the time that they take. Under a maximum
  // wait, those that keep to the order of arrival are often the only start that meets it.
  [[nodiscard]] std::vector<replay::Policy> starting_policies() const {
    const bool searches = task_.limits.seconds() > 0 && task_.limits.work_per_period() > 0;
    if (searches && !task_.options.max_wait &&
        all_.jobs.size() > cluster::tuning.runs.most_jobs_for_all_policies)
      return {replay::policy(Algorithm::easy_sjbf), replay::policy(Algorithm::easy_wfp)};
    return {replay::policies().begin(), replay::policies().end()};
  }

  cluster::Starts best_of_the_policies() {
    const std::vector<replay::Policy> policies = starting_policies();
    const Limits limits =
        task_.limits.next(std::max(reserve::share_for_starting_policies * task_.limits.seconds(),
                                   reserve::least_seconds_for_starting_policies));
    std::vector<std::optional<cluster::Starts>> found(policies.size() + 1);
    parallel_for(found.size(), all_.jobs.size() < 1000 ? 1 : limits.threads(), [&](std::size_t task) {
      Budget budget = replay::budget_for(limits.narrowed_to(1, limits.memory_bytes(), 0), all_.jobs.size());
      found[task] = task == 0 ? cluster::densest_first(searched_.workload())
                              : policies[task - 1].starts(all_.workload(), budget);
    });
    cluster::Starts best = std::move(found.front()).value_or(cluster::Starts{});
    std::vector<std::string_view> unfinished;
    for (std::size_t policy = 0; policy < policies.size(); ++policy) {
      if (std::optional<cluster::Starts>& starts = found[policy + 1]) {
        merge_into(best, std::move(*starts));
      } else {
        unfinished.push_back(policies[policy].name);
      }
    }
    if (!unfinished.empty()) {
      notes_.push_back(fmt::format("the search did not start from {}, which did not finish in time",
                                   fmt::join(unfinished, ", ")));
    }
    return best;
  }

  const Task& task_;
  const Jobs& jobs_;
  cluster::Instance all_;
  cluster::Instance searched_;
  Time max_wait_;
  std::optional<cluster::ClusterSearch> search_;
  std::vector<std::string> notes_;
};

}  // namespace

std::unique_ptr<Method> make_cluster_method(const Task& task) {
  if (task.options.algorithm == Algorithm::automatic && task.policy == nullptr)
    return std::make_unique<ClusterMethod>(task);
  return std::make_unique<ClusterPolicy>(task);
}

}  // namespace flowtime
