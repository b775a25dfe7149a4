#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "compare/row_named.hpp"
#include "compare/rows.hpp"
#include "compare/sites.hpp"
#include "flowtime/error.hpp"
#include "record/holds.hpp"
#include "support/oracle.hpp"

namespace flowtime {
namespace {

using testing::row_named;

constexpr testing::HiddenRules nightly_outage{.outage_cycle = 86'400, .outage = 21'600};

Jobs site_with_outages() { return testing::log_of(testing::busy_week(1, 16), 16, nightly_outage); }

TEST(Forecast, IsFarNearerToTheTruthThanAPlainReplay) {
  double forecast_error = 0;
  double plain_error = 0;
  constexpr int sites = 6;
  for (std::uint64_t seed = 0; seed < sites; ++seed) {
    const std::vector<testing::SiteJob> jobs = testing::busy_week(seed, 16);
    const std::vector<double> waits =
        testing::SimulatedSite(jobs, 24, nightly_outage).run([](const testing::SiteJob& job, std::int64_t) {
          return -static_cast<double>(job.estimate * job.processors);
        });
    const double truth = std::accumulate(waits.begin(), waits.end(), 0.0) / static_cast<double>(jobs.size());
    const Comparison comparison = compare(testing::log_of(jobs, 24, nightly_outage), {.no_search = true});
    const double recorded = waits_in(row_named(comparison, "observed")).mean;
    forecast_error += std::abs(row_named(comparison, "easy-saf").forecast.value() - truth) / recorded / sites;
    plain_error += std::abs(waits_in(row_named(comparison, "easy-saf")).mean - truth) / recorded / sites;
  }
  EXPECT_LT(forecast_error, plain_error / 2);
}

TEST(Forecast, IsTheRecordLessTheGainOnTheCurrentPolicyAsHeld) {
  const Jobs jobs = site_with_outages();
  const Comparison comparison = compare(jobs, {.no_search = true, .current = "easy-sjbf"});
  const auto as_held = [&](Algorithm algorithm) {
    const Result held = solve(record::keeping_holds(jobs), {.algorithm = algorithm});
    double waiting = 0;
    for (const Piece& piece : held.schedule)
      waiting += static_cast<double>((piece.start - jobs[piece.job].release).value);
    return waiting / static_cast<double>(jobs.size());
  };
  const double recorded = waits_in(row_named(comparison, "observed")).mean;
  EXPECT_NEAR(row_named(comparison, "easy-saf").forecast.value(),
              recorded - (as_held(Algorithm::easy_sjbf) - as_held(Algorithm::easy_saf)), 1e-6);
  EXPECT_NEAR(row_named(comparison, "easy-sjbf").forecast.value(), recorded, 1e-6);
  EXPECT_NEAR(comparison.cluster.value().record.value().fidelity.value(),
              as_held(Algorithm::easy_sjbf) / recorded, 1e-9);
}

TEST(Forecast, SaysWhoWasHeld) {
  const Comparison comparison = compare(site_with_outages(), {.no_search = true});
  const RecordComparison record = comparison.cluster.value().record.value();
  ASSERT_GT(record.held_mean_wait, 1000);
  ASSERT_EQ(record.by_user.size(), 4U);
  for (const std::vector<HeldJobs>& classes : {record.by_user, record.by_size}) {
    double held = 0;
    for (const HeldJobs& each : classes) held += each.mean_hold * static_cast<double>(each.job_count);
    EXPECT_NEAR(held, record.held_mean_wait * 400, 1e-3);
  }
}

TEST(KeptHolds, BindEveryRowAndTheBound) {
  const Jobs jobs = site_with_outages();
  const Comparison dropped = compare(jobs, {.no_search = true});
  const Comparison kept = compare(jobs, {{.work_limit = 200'000, .holds = Holds::keep}});
  const ClusterComparison cluster = kept.cluster.value();
  EXPECT_EQ(row_named(kept, "easy").score.value().objective,
            row_named(dropped, "easy").as_held.value().objective);
  EXPECT_GE(cluster.wait_bound, cluster.record.value().held_mean_wait * (1 - 1e-12));
  EXPECT_TRUE(verify(record::keeping_holds(jobs), kept.best.schedule).valid);
  EXPECT_EQ(verify(jobs, kept.best.schedule).objective, kept.best.objective);
  for (const ComparisonRow& row : kept.rows)
    EXPECT_GE(row.score.value().objective, kept.best.lower_bound) << row.name;
}

TEST(KeptHolds, RefuseAScheduleThatBreaksThem) {
  const Jobs jobs = site_with_outages();
  CompareOptions options{.solve = {.holds = Holds::keep}, .no_search = true};
  options.schedules = {{"early", solve(jobs, {.algorithm = Algorithm::easy}).schedule}};
  EXPECT_THROW(compare(jobs, options), InputError);
  options.schedules = {{"held", solve(record::keeping_holds(jobs), {.algorithm = Algorithm::easy}).schedule}};
  const Comparison comparison = compare(jobs, options);
  EXPECT_EQ(row_named(comparison, "held").score.value().objective,
            row_named(comparison, "easy").score.value().objective);
}

TEST(OtherSizes, AreNotTriedAfterAnInterrupt) {
  std::stop_source stop;
  const auto stop_at_once = [&](const Progress& /*progress*/) { stop.request_stop(); };
  const Comparison comparison =
      compare(site_with_outages(),
              {.solve = {.stop_token = stop.get_token(), .on_progress = stop_at_once}, .sizes = {32}});
  EXPECT_TRUE(row_named(comparison, "easy").score);
  EXPECT_EQ(comparison.cluster.value().sizes.at(1).note, "not tried: interrupted.");
}

TEST(ALongLog, GetsItsBestRowAndATrueBoundAfterAnInterrupt) {
  std::vector<Job> queue;
  for (std::int64_t job = 0; job < 210'000; ++job)
    queue.push_back({Time{job / 2 * 10 + job % 2}, Time{job % 2 == 0 ? 6 : 2}, Weight{1 + job % 2}});
  for (const std::int64_t processors : {0, 1}) {
    const Jobs jobs(queue, {}, {}, {.cluster = processors});
    std::stop_source stop;
    const auto stop_at_once = [&](const Progress& /*progress*/) { stop.request_stop(); };
    const Comparison comparison = compare(
        jobs, {.solve = {.time_limit = 600, .stop_token = stop.get_token(), .on_progress = stop_at_once},
               .built_in_policies = {"fifo"}});
    EXPECT_EQ(comparison.best.objective, Number{105'000 * (6 + 2 * 7)});
    EXPECT_GE(comparison.best.lower_bound, Number{105'000 * (6 + 2 * 2)});
    EXPECT_LE(comparison.best.lower_bound, Number{105'000 * (8 + 2 * 2)});
    EXPECT_EQ(comparison.best.stop_reason, StopReason::interrupted);
    EXPECT_TRUE(row_named(comparison, "auto").note.starts_with("no time was left"));
  }
}

}  // namespace
}  // namespace flowtime
