#include "flowtime/tune.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "flowtime/generate.hpp"
#include "input/slurm/site.hpp"
#include "tune/site_files.hpp"

namespace flowtime::testing {
namespace {

TEST(CmaEs, FindsTheBottomOfANarrowSlantedValleyAtTheCubesEdge) {
  tuner::CmaEs search({0.9, 0.1, 0.5}, 0.2, 8, 1);
  for (int generation = 0; generation < 120; ++generation) {
    std::vector<double> losses;
    for (const tuner::Point& point : search.ask())
      losses.push_back(300 * std::pow(point[0] - point[1], 2) + std::pow(point[0] + point[1] - 0.6, 2) -
                       point[2]);
    search.tell(losses);
  }
  EXPECT_NEAR(search.answer()[0], 0.3, 0.01);
  EXPECT_NEAR(search.answer()[1], 0.3, 0.01);
  EXPECT_NEAR(search.answer()[2], 1, 0.01);
}

const Jobs& busy_log() {
  static const Jobs jobs = generate("bursty", {.jobs = 1200, .load = 0.85, .cluster = 64});
  return jobs;
}

TEST(TrainingLog, ResamplesWholeJobsInReleaseOrder) {
  const tuner::TrainingLog log(busy_log(), {});
  const cluster::Instance sample = log.resample(1).at(0);
  EXPECT_TRUE(std::ranges::is_sorted(sample.jobs, {}, &cluster::RigidJob::release));
  EXPECT_GT(sample.jobs.size(), 300U);
  for (std::size_t job = 0; job < sample.jobs.size(); ++job)
    ASSERT_EQ(sample.jobs[job].processing, busy_log()[sample.index[job]].processing);
  EXPECT_EQ(log.resample(1).at(0).index, sample.index);
  EXPECT_NE(log.resample(2).at(0).index, sample.index);
}

SlurmSite parsed(const std::string& conf, const std::string& included = "",
                 const std::string& site_factor = "") {
  return input::parse_slurm_site(
      {"slurm.conf", "", "", site_factor, {{"slurm.conf", conf}, {"more.conf", included}}});
}

auto tuned_fields(const SlurmSettings& of) {
  return std::tuple{of.multifactor,        of.weight_age,
                    of.weight_job_size,    of.max_age_minutes,
                    of.favor_small,        of.small_relative_to_time,
                    of.backfill,           of.bf_interval,
                    of.bf_window,          of.bf_job_part_count_reserve,
                    of.bf_min_age_reserve, of.site_factor ? of.site_factor(3, 5400) : -1};
}

// Every corner of every family, since Slurm refuses a value that is out of its range, and so does the reader.
TEST(Families, AreWrittenAsTheyAreReplayedAndLeaveThePolicyAlone) {
  for (const std::string conf :
       {"SchedulerType=sched/builtin PriorityType=priority/basic\n",
        "PriorityWeightFairshare=9000\nPriorityWeightQOS=1000\nPriorityFlags=SMALL_RELATIVE_TO_TIME\n"}) {
    const SlurmSite site = parsed(conf);
    for (const auto& [longest_wait, lua] : {std::pair{5.0, false}, {5.0, true}, {4e7, false}, {4e7, true}}) {
      for (const tuner::Family& family :
           tuner::families(tuner::TrainingLog(busy_log(), site), site.settings, longest_wait, lua)) {
        for (unsigned corner = 0; corner < 1U << family.start.size(); ++corner) {
          tuner::Point point;
          for (unsigned axis = 0; axis < family.start.size(); ++axis) point.push_back(corner >> axis & 1);
          const tuner::Candidate tuned = family.at(point);
          const std::string text = changed_conf(site, changed_settings(site, tuned), tuned);
          const SlurmSettings read = parsed(text, "", tuned.score ? tuned.score->formula() : "").settings;
          ASSERT_EQ(tuned_fields(read), tuned_fields(tuned.settings)) << text;
          ASSERT_EQ(read.weight_fair_share, site.settings.weight_fair_share);
          ASSERT_EQ(read.weight_qos, site.settings.weight_qos);
          ASSERT_LE(read.weight_age, site.settings.weight_qos > 0 ? 10'000 : 1'000'000'000);
        }
      }
    }
  }
}

TEST(SiteFiles, KeepEveryOtherByte) {
  const SlurmSite site = parsed(
      "# Ours.\r\nPriorityWeightAge=1\r\npriorityweightage = 20  SlurmdPort=7 # twenty\r\n"
      "SchedulerParameters=\"note=a \\#1,\\ # why\r\nBF_WINDOW=60\"\r\nPriorityWeightJobSize=3\r\nInclude "
      "more.conf",
      "PriorityWeightJobSize=4 PriorityType=priority/multifactor");
  tuner::Candidate tuned{site.settings};
  tuned.settings.weight_age = 500;
  tuned.settings.weight_job_size = 6;
  tuned.settings.bf_window = 90;
  tuned.settings.bf_min_age_reserve = 7;
  EXPECT_EQ(changed_conf(site, changed_settings(site, tuned), tuned),
            "# Ours.\r\nPriorityWeightAge=1\r\npriorityweightage = 500  SlurmdPort=7 # twenty\r\n"
            "SchedulerParameters=\"note=a \\#1,bf_window=90,bf_min_age_reserve=7\"\\ # "
            "why\r\n\r\nPriorityWeightJobSize=3\r\n"
            "Include more.conf\r\n\r\n# Set by flowtime tune.\r\nPriorityWeightJobSize=6\r\n");
}

TuneOptions quickly(unsigned threads = 1, std::uint64_t seed = 0) {
  TuneOptions options{{.work_limit = 600'000, .threads = threads}};
  options.solve.seed = seed;
  return options;
}

TEST(Tune, GainsOnUnseenJobsAndDependsOnlyOnTheSeed) {
  const Tuning tuning = tune(busy_log(), quickly());
  EXPECT_LT(tuning.tuned.waits->mean, 0.95 * tuning.current.waits->mean);
  EXPECT_LE(tuning.wait_bound, tuning.tuned.waits->weighted_mean);
  EXPECT_EQ(tuning.training_job_count + tuning.test_jobs.size(), busy_log().size());
  EXPECT_EQ(tune(busy_log(), quickly(3)).conf, tuning.conf);
  EXPECT_NE(tune(busy_log(), quickly(1, 1)).conf, tuning.conf);
}

// With a record, users and fair share, through each of which the second half could reach the first.
TEST(Tune, IsBlindToTheSecondHalf) {
  const Result recorded = solve(busy_log(), {.algorithm = Algorithm::fifo});
  const Jobs log = busy_log().edited([&](Jobs::Contents& contents) {
    contents.source.slurm = std::make_shared<SlurmSite>(parsed("PriorityWeightFairshare=100000"));
    contents.source.users.names = {"ann", "bob", "cy", "newcomer"};
    for (std::uint32_t job = 0; job < contents.jobs.size(); ++job) {
      const Time wait =
          recorded.completions[job] - contents.jobs[job].processing - contents.jobs[job].release;
      contents.source.recorded_wait.push_back(contents.grid.duration(wait).to_double());
      contents.source.users.codes.push_back(job % 3);
    }
  });
  const Tuning original = tune(log, quickly());
  const Tuning altered = tune(log.edited([&](Jobs::Contents& contents) {
    for (std::size_t job = 0; job < contents.jobs.size(); ++job) {
      if (contents.grid.instant(contents.jobs[job].release) < original.test_from) continue;
      contents.jobs[job].processing = Time{1};
      contents.source.estimates[job] = Time{5'000'000};
      contents.source.processors[job] = 1;
      contents.source.recorded_wait[job] = 0;
      contents.source.users.codes[job] = 3;
    }
  }),
                              quickly());
  EXPECT_TRUE(original.holds_kept);
  EXPECT_EQ(altered.conf, original.conf);
  EXPECT_FALSE(altered.recommended);
  EXPECT_NE(altered.answer.front().find("keep your settings"), std::string::npos);
}

TEST(Tune, GivesItsBestSoFarWhenStopped) {
  std::stop_source stop;
  TuneOptions options{{.time_limit = 1000, .threads = 1, .stop_token = stop.get_token()}};
  options.on_progress = [&](double share) {
    if (share > 0.02) stop.request_stop();
  };
  const Tuning tuning = tune(busy_log(), options);
  EXPECT_EQ(tuning.stop_reason, StopReason::interrupted);
  EXPECT_GT(tuning.replay_count, 30U);
  EXPECT_FALSE(tuning.settings.empty());
  EXPECT_EQ(tuning.tuned.job_count, tuning.test_jobs.size());
}

TEST(Tune, JudgesALongLogOnItsFirstTestJobsAfterAnInterruptAndSaysSo) {
  const Jobs jobs = generate("bursty", {.jobs = 12'000, .load = 0.7, .cluster = 64});
  const std::stop_source stop;
  TuneOptions options{{.time_limit = 1000, .threads = 1, .stop_token = stop.get_token()}};
  options.on_progress = [&](double /*share*/) { stop.request_stop(); };
  const Tuning tuning = tune(jobs, options);
  ASSERT_GT(jobs.size() - tuning.training_job_count, 4000U);
  EXPECT_EQ(tuning.test_jobs.size(), 4000U);
  EXPECT_EQ(tuning.current.job_count, 4000U);
  EXPECT_EQ(tuning.tuned.job_count, 4000U);
  EXPECT_EQ(tuning.test_jobs[0].processing, jobs[tuning.training_job_count].processing);
  EXPECT_TRUE(tuning.notes.at(0).starts_with("there was time to replay only the first 4,000 of"));
}

}  // namespace
}  // namespace flowtime::testing
