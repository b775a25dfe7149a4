#include "tune/learning.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/hash.hpp"
#include "model/parallel.hpp"
#include "replay/policies.hpp"
#include "replay/slurm_scheduler.hpp"

namespace flowtime::tuner {
namespace {

constexpr std::size_t most_generations = 60;
constexpr std::size_t population = 8;
constexpr double first_step_size = 0.18;
// The shares of the learning after which only two families are left, and then one.
constexpr double share_for_all_families = 0.35;
constexpr double share_for_two_families = 0.65;
// A family's standing is a moving average of its losses, in which each generation has this weight.
constexpr double weight_of_a_generation = 0.25;
// The longest wait is noisy, so the scale of the settings is its mean over this many logs.
constexpr std::uint64_t logs_for_the_scale = 4;
// Settings whose replay takes this many steps for each job have let the queue grow without end.
constexpr std::uint64_t most_work_per_job = 5000;
constexpr double loss_if_unfinished = 10;
// The cost of the longest wait's excess over its aim, both as logarithms. The longest wait is one job's, so a
// small excess may be chance and costs little.
constexpr double linear_penalty = 0.4;
constexpr double quadratic_penalty = 3;
// Added to all waits, so that ratios of waits that nobody would notice count for little.
constexpr double negligible_seconds = 5;

// In seconds, and not counting holds, which no setting changes.
struct Waited {
  double mean = 0;
  double longest = 0;
  std::uint64_t work = 0;
  bool finished = true;
};

struct Runner {
  Family family;
  CmaEs search;
  double standing = 0;
};

class Race {
 public:
  Race(const Jobs& training, const SlurmSite& site, const TuneOptions& options, const Limits& limits)
      : log_(training, site),
        current_(training.source().slurm ? &site.settings : nullptr),
        options_(options),
        limits_(limits),
        threads_(limits.threads()) {
    std::vector<Waited> scale(logs_for_the_scale);
    threads_.run(scale.size(),
                 [&](std::size_t draw) { scale[draw] = replay(log_.resample(seed(~draw)), current_); });
    count(scale);
    double longest_wait = 0;
    for (const Waited& waited : scale) longest_wait += waited.longest / logs_for_the_scale;
    for (Family& family : families(log_, site.settings, longest_wait, options.lua)) {
      CmaEs search(family.start, first_step_size, population, mix(seed(0), runners_.size()));
      runners_.push_back({std::move(family), std::move(search)});
    }
  }

  Learned run(const std::function<void(double)>& on_progress) && {
    while (generation_ < most_generations) {
      on_progress(std::min(share_done(), 1.0));
      if (work_ >= limits_.work_per_period() || !run_generation()) {
        learned_.stop_reason = limits_.reached().value_or(StopReason::work_limit);
        break;
      }
      std::ranges::stable_sort(runners_, {}, &Runner::standing);
      const std::size_t kept = share_done() >= share_for_two_families   ? 1
                               : share_done() >= share_for_all_families ? 2
                                                                        : SIZE_MAX;
      while (runners_.size() > kept) runners_.pop_back();
    }
    learned_.candidate = runners_.front().family.at(runners_.front().search.answer());
    return std::move(learned_);
  }

 private:
  [[nodiscard]] std::uint64_t seed(std::uint64_t draw) const {
    return mix(mix(1, options_.solve.seed), draw);
  }

  [[nodiscard]] double share_done() const {
    return std::max({static_cast<double>(generation_) / most_generations,
                     limits_.elapsed() / limits_.seconds(),
                     static_cast<double>(work_) / static_cast<double>(limits_.work_per_period())});
  }

  // Null settings mean EASY.
  [[nodiscard]] Waited replay(std::span<const cluster::Instance> sample,
                              const SlurmSettings* settings) const {
    Waited waited{.longest = negligible_seconds};
    double weight = 0;
    for (std::size_t pool = 0; pool < sample.size() && waited.finished; ++pool) {
      const std::shared_ptr<const replay::SiteJobs>& site_jobs = log_.pools()[pool].site_jobs;
      const std::span<const cluster::RigidJob> jobs = sample[pool].jobs;
      Budget budget(limits_, most_work_per_job * (jobs.size() + 1000));
      const replay::MakeScheduler make = settings != nullptr ? replay::slurm_scheduler(site_jobs, *settings)
                                                             : replay::policy(Algorithm::easy).make;
      const std::optional<cluster::Starts> starts =
          replay::EventLoop(sample[pool].workload(), make, budget).run();
      waited.work += budget.spent();
      waited.finished = starts.has_value();
      for (std::size_t job = 0; starts && job < jobs.size(); ++job) {
        const double seconds = site_jobs->seconds((*starts)[job] - jobs[job].release);
        waited.mean += static_cast<double>(jobs[job].weight.value) * seconds;
        weight += static_cast<double>(jobs[job].weight.value);
        waited.longest = std::max(waited.longest, seconds + negligible_seconds);
      }
    }
    waited.mean = waited.mean / std::max(weight, 1.0) + negligible_seconds;
    return waited;
  }

  void count(std::span<const Waited> replays) {
    for (const Waited& waited : replays) work_ += waited.work;
    learned_.replay_count += replays.size();
  }

  [[nodiscard]] double loss(const Waited& tried, const Waited& current) const {
    if (!tried.finished) return loss_if_unfinished;
    const double excess = std::max(0.0, std::log(tried.longest / current.longest / options_.max_wait_ratio));
    return std::log(tried.mean / current.mean) + excess * (linear_penalty + quadratic_penalty * excess);
  }

  // False if the time ran out or an interrupt came, which leaves the generation unused.
  bool run_generation() {
    const std::vector<cluster::Instance> sample = log_.resample(seed(generation_));
    std::vector<SlurmSettings> tried;
    for (Runner& runner : runners_) {
      for (const Point& point : runner.search.ask()) tried.push_back(runner.family.at(point).settings);
    }
    std::vector<Waited> waits(tried.size() + 1);
    threads_.run(waits.size(), [&](std::size_t task) {
      waits[task] = replay(sample, task < tried.size() ? &tried[task] : current_);
    });
    if (limits_.reached()) return false;
    count(waits);
    ++generation_;
    for (std::size_t at = 0; at < runners_.size(); ++at) {
      std::vector<double> losses;
      for (const Waited& waited : std::span(waits).subspan(at * population, population))
        losses.push_back(loss(waited, waits.back()));
      runners_[at].search.tell(losses);
      std::sort(losses.begin(), losses.end());
      const double better_half =
          std::accumulate(losses.begin(), losses.begin() + population / 2, 0.0) / (0.5 * population);
      runners_[at].standing += weight_of_a_generation * (better_half - runners_[at].standing);
    }
    return true;
  }

  TrainingLog log_;
  const SlurmSettings* current_;
  const TuneOptions& options_;
  const Limits& limits_;
  ThreadPool threads_;
  std::vector<Runner> runners_;  // Best first.
  std::size_t generation_ = 0;
  std::uint64_t work_ = 0;
  Learned learned_;
};

}  // namespace

Learned learn(const Jobs& training, const SlurmSite& site, const TuneOptions& options, const Limits& limits,
              const std::function<void(double)>& on_progress) {
  return Race(training, site, options, limits).run(on_progress);
}

}  // namespace flowtime::tuner
