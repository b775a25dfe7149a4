#include "tune/families.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace flowtime::tuner {
namespace {

// Slurm's own limits.
constexpr double longest_min_age = 2'592'000;
constexpr double longest_window = 43'200;
// Two such weights and a site's own still fit a priority's 32 bits.
constexpr double largest_weight = 1e9;
// Without other weights to keep in proportion to, this many points make the priorities fine enough.
constexpr double free_points = 1e7;

// To three significant digits.
double rounded(double value) { return std::stod(fmt::format("{:.2e}", value)); }
std::int64_t rounded_whole(double value) { return std::llround(rounded(value)); }

// Up to whole days, hours or minutes, whichever it has several of.
std::int64_t round_minutes_up(double seconds) {
  const double unit = seconds > 3 * 86'400 ? 1440 : seconds > 3 * 3600 ? 60 : 1;
  return std::llround(unit * std::ceil(std::clamp(seconds / 60, 1.0, 5e6) / unit));
}

// Hands out a point's coordinates as parameters. Given no point, it notes where each parameter starts
// instead.
class Parameters {
 public:
  explicit Parameters(const Point* point = nullptr) : point_(point) {}

  double linear(double low, double high, double start) {
    starts_.push_back((start - low) / (high - low));
    return point_ == nullptr ? start : low + (high - low) * (*point_)[starts_.size() - 1];
  }
  double logarithmic(double low, double high, double start) {
    return std::exp(linear(std::log(low), std::log(high), std::log(start)));
  }
  [[nodiscard]] const Point& starts() const { return starts_; }

 private:
  const Point* point_;
  Point starts_;
};

template <class Make>
Family family_of(Make make) {
  Parameters starts;
  make(starts);
  return {starts.starts(), [make](const Point& point) {
            Parameters parameters(&point);
            return make(parameters);
          }};
}

template <class Value>
std::vector<double> over_jobs(const TrainingLog& log, Value value) {
  std::vector<double> values;
  for (const TrainingPool& pool : log.pools()) {
    for (std::size_t job = 0; job < pool.instance.jobs.size(); ++job)
      values.push_back(value(*pool.site_jobs, pool.instance.index[job], pool.instance.jobs[job]));
  }
  return values;
}

double geometric_mean(const std::vector<double>& values) {
  double sum = 0;
  for (const double value : values) sum += std::log(value);
  return std::exp(sum / static_cast<double>(values.size()));
}

// The size factor that 95% of the jobs stay below, before PriorityFavorSmall turns it over.
double large_size_factor(const TrainingLog& log, bool relative_to_time) {
  const SlurmSettings rule{.small_relative_to_time = relative_to_time};
  std::vector<double> factors =
      over_jobs(log, [&](const replay::SiteJobs& site, JobIndex position, const cluster::RigidJob& job) {
        return site.size_factor(rule, position, job);
      });
  const auto large = factors.begin() + std::ssize(factors) * 95 / 100;
  std::nth_element(factors.begin(), large, factors.end());
  return *large;
}

// What the families have in common.
class Shared {
 public:
  Shared(const SlurmSettings& current, double longest_wait, double longest_limit_minutes)
      : base_(current),
        longest_wait_(longest_wait),
        policy_points_(
            static_cast<double>(current.weight_fair_share + current.weight_qos + current.weight_partition)) {
    base_.backfill = true;
    if (base_.bf_interval < 0) base_.bf_interval = SlurmSettings{}.bf_interval;
    // A job whose start lies beyond the window gets no reservation, and can starve.
    const auto needed = std::min<std::int64_t>(round_minutes_up(60 * longest_limit_minutes), longest_window);
    base_.bf_window = std::max(base_.bf_window, needed);
  }

  [[nodiscard]] double wait() const { return longest_wait_; }

  [[nodiscard]] SlurmSettings with_reservations(Parameters& parameters) const {
    SlurmSettings settings = base_;
    settings.bf_min_age_reserve =
        rounded_whole(std::min(longest_min_age, longest_wait_ * parameters.logarithmic(0.005, 0.85, 0.3)));
    settings.bf_job_part_count_reserve = std::llround(parameters.logarithmic(0.7, 16, 1.2));
    return settings;
  }

  // Sets the weight of age, and returns the points that are worth `head_start` seconds of it. Together they
  // weigh no more than the site's own policy does, or than age and size did before: more would override it.
  double weigh_age(SlurmSettings& settings, Parameters& parameters, double head_start,
                   double most_points) const {
    const bool has_policy = policy_points_ > 0;
    const double max_age = longest_wait_ * (has_policy ? parameters.logarithmic(0.25, 8, 2) : 8);
    const double allowed =
        std::max(policy_points_, static_cast<double>(base_.weight_age + base_.weight_job_size));
    const double total = has_policy ? allowed * parameters.logarithmic(0.02, 1, 0.5) : free_points;
    settings.multifactor = true;
    settings.max_age_minutes = round_minutes_up(max_age);
    const double seconds = 60 * static_cast<double>(settings.max_age_minutes);
    const double per_second =
        std::min({total / (seconds + head_start), most_points / head_start, largest_weight / seconds});
    settings.weight_age = std::max<std::int64_t>(1, rounded_whole(per_second * seconds));
    return per_second * head_start;
  }

 private:
  SlurmSettings base_;
  double longest_wait_;
  double policy_points_;
};

Family by_job_size(const Shared& shared, const TrainingLog& log, bool relative_to_time, bool favor_small) {
  return family_of([=, large = large_size_factor(log, relative_to_time)](Parameters& parameters) {
    SlurmSettings settings = shared.with_reservations(parameters);
    settings.small_relative_to_time = relative_to_time;
    settings.favor_small = favor_small;
    const double head_start = shared.wait() * parameters.logarithmic(0.002, 200, relative_to_time ? 2 : 0.1);
    settings.weight_job_size =
        rounded_whole(shared.weigh_age(settings, parameters, head_start, largest_weight * large) / large);
    return Candidate{settings};
  });
}

Family by_submit_score(const Shared& shared, double typical_hours, double typical_width) {
  return family_of([=](Parameters& parameters) {
    SlurmSettings settings = shared.with_reservations(parameters);
    settings.weight_job_size = 0;
    SubmitScore score;
    score.limit_power = std::round(100 * parameters.linear(0, 2.5, 1.5)) / 100;
    score.width_power = std::round(100 * parameters.linear(-1.5, 2, -0.3)) / 100;
    score.scale = rounded(parameters.logarithmic(0.003, 300, 1) / std::pow(typical_hours, score.limit_power) /
                          std::pow(typical_width, score.width_power));
    const double head_start = shared.wait() * parameters.logarithmic(0.02, 20, 1);
    score.points = static_cast<double>(
        rounded_whole(shared.weigh_age(settings, parameters, head_start, largest_weight)));
    settings.site_factor = score;
    return Candidate{settings, score};
  });
}

}  // namespace

double SubmitScore::operator()(double processors, double limit_seconds) const {
  return std::floor(
      points / (1 + scale * std::pow(limit_seconds / 3600, limit_power) * std::pow(processors, width_power)));
}

std::string SubmitScore::formula() const {
  return fmt::format("floor({:.0f} / (1 + {} * (estimate / 3600)^{} * processors^({})))", points, scale,
                     limit_power, width_power);
}

std::vector<Family> families(const TrainingLog& log, const SlurmSettings& current, double longest_wait,
                             bool lua) {
  const std::vector<double> limits =
      over_jobs(log, [](const replay::SiteJobs& site, JobIndex, const cluster::RigidJob& job) {
        return site.limit_minutes(job);
      });
  const Shared shared(current, longest_wait, std::ranges::max(limits));
  if (lua) {
    const std::vector<double> widths =
        over_jobs(log, [](const replay::SiteJobs&, JobIndex, const cluster::RigidJob& job) {
          return static_cast<double>(job.processors);
        });
    return {by_submit_score(shared, geometric_mean(limits) / 60, geometric_mean(widths))};
  }
  return {family_of([=](Parameters& parameters) { return Candidate{shared.with_reservations(parameters)}; }),
          by_job_size(shared, log, true, false), by_job_size(shared, log, false, false),
          by_job_size(shared, log, false, true)};
}

}  // namespace flowtime::tuner
