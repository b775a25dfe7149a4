#include "cluster/search/levels.hpp"

#include <gtest/gtest.h>

#include "cluster/brute_force.hpp"
#include "cluster/search/list_scheduling.hpp"

namespace flowtime::testing {
namespace {

// Mostly narrow jobs, released in bursts, on a cluster that has room to bundle them.
Log bursty_log(Random& random) {
  Log log = random_log(random, {.count = 80, .size = 40, .longest = 30, .longest_gap = 2});
  for (cluster::RigidJob& job : log.jobs) job.processors = random.between(0, 3) == 0 ? job.processors : 1;
  return log;
}

TEST(Levels, TurnAScheduleOfBundlesIntoOneOfTheirJobsWithTheSameWait) {
  Random random(1);
  std::size_t bundled = 0;
  std::size_t left_out = 0;
  for (int round = 0; round < 50; ++round) {
    const Log log = bursty_log(random);
    const std::vector<cluster::Level> levels =
        cluster::make_levels(log.jobs, log.size, {.levels = 4, .kept_share = 0.5});
    ASSERT_EQ(levels.back().jobs.size(), log.jobs.size());
    for (std::size_t coarse = 0; coarse + 1 < levels.size(); ++coarse) {
      const cluster::Workload bundles{log.size, levels[coarse].jobs};
      ASSERT_FALSE(bundles.jobs.empty());
      ASSERT_TRUE(std::ranges::is_sorted(bundles.jobs, {}, &cluster::RigidJob::release));
      const cluster::Starts of_bundles = cluster::densest_first(bundles);
      const cluster::Starts refined = cluster::refine(levels[coarse + 1], bundles.jobs, of_bundles);
      Log kept{log.size};
      cluster::Starts starts;
      for (std::size_t job = 0; job < refined.size(); ++job) {
        if (refined[job] == cluster::unplaced) continue;
        kept.jobs.push_back(levels[coarse + 1].jobs[job]);
        starts.push_back(refined[job]);
      }
      ASSERT_TRUE(is_schedule(kept.workload(), starts)) << describe(log.workload());
      ASSERT_EQ(weighted_wait(kept.jobs, starts), weighted_wait(bundles.jobs, of_bundles));
      bundled += kept.jobs.size() - bundles.jobs.size();
      left_out += refined.size() - kept.jobs.size();
    }
  }
  EXPECT_GT(bundled, 200U);
  EXPECT_GT(left_out, 200U);
}

TEST(Levels, KeepASmallJobThatIsHeavy) {
  std::vector<cluster::RigidJob> jobs{{Time{0}, Time{100}, Weight{1}, 1},
                                      {Time{10'000}, Time{100}, Weight{50}, 1}};
  jobs.insert(jobs.end(), 20, {Time{20'000}, Time{100}, Weight{1}, 8});
  const std::vector<cluster::Level> levels =
      cluster::make_levels(jobs, 100, {.levels = 2, .kept_share = 0.5});
  EXPECT_EQ(levels[1].bundle_of[0], cluster::left_out);
  EXPECT_EQ(levels[1].bundle_of[1], 0U);
}

TEST(Levels, KeepABurstOfSmallJobsAndLeaveOutALoneOne) {
  std::vector<cluster::RigidJob> jobs(10, {Time{0}, Time{100}, Weight{1}, 1});
  jobs.push_back({Time{10'000}, Time{100}, Weight{1}, 1});
  jobs.insert(jobs.end(), 20, {Time{20'000}, Time{100}, Weight{1}, 8});
  const std::vector<cluster::Level> levels =
      cluster::make_levels(jobs, 100, {.levels = 2, .kept_share = 0.5});
  const cluster::RigidJob& burst = levels[0].jobs.front();
  EXPECT_EQ(burst.processors, 10);
  EXPECT_EQ(burst.weight, Weight{10});
  EXPECT_EQ(burst.processing, Time{100});
  EXPECT_EQ(levels[1].bundle_of[9], 0U);
  EXPECT_EQ(levels[1].bundle_of[10], cluster::left_out);
}

}  // namespace
}  // namespace flowtime::testing
