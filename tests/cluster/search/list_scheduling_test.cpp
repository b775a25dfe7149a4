#include "cluster/search/list_scheduling.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "cluster/brute_force.hpp"
#include "cluster/search/split_points.hpp"
#include "model/sorting.hpp"

namespace flowtime::testing {
namespace {

using cluster::Starts;

Starts random_wishes(Random& random, const Log& log) {
  Starts targets;
  for (const cluster::RigidJob& job : log.jobs) targets.push_back(job.release + Time{random.between(0, 15)});
  return targets;
}

TEST(ListScheduling, DensestFirstMatchesATickByTickTwin) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    const Log log = random_log(random, {.count = 90, .size = one_of(random, {1, 8, 1000}), .lightest = 1});
    std::vector<std::size_t> order(log.jobs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t job) {
      return area_of(log.jobs[job]) / static_cast<double>(log.jobs[job].weight.value);
    });
    SomeStarts expected(log.jobs.size());
    for (Time now = log.jobs.front().release; !order.empty(); now += Time{1}) {
      std::int64_t free = log.size - in_use(log.workload(), expected, now);
      for (const std::size_t job : order) {
        if (log.jobs[job].release > now || log.jobs[job].processors > free) continue;
        expected[job] = now;
        free -= log.jobs[job].processors;
      }
      std::erase_if(order, [&](std::size_t job) { return expected[job].has_value(); });
    }
    ASSERT_TRUE(std::ranges::equal(cluster::densest_first(log.workload()), expected))
        << describe(log.workload());
  }
}

TEST(ListScheduling, LeftShiftsEachJobAtItsFirstFitAfterTheOneBefore) {
  Random random(2);
  for (int round = 0; round < 100; ++round) {
    const Log log = random_log(random, {.count = 25});
    const Starts targets = random_wishes(random, log);
    SomeStarts expected(targets.size());
    Time now = log.jobs.front().release;
    for (const JobIndex job : time_order(targets))
      expected[job] = now = first_fit(log.workload(), expected, job, std::max(now, log.jobs[job].release));
    ASSERT_TRUE(std::ranges::equal(cluster::left_shift(log.workload(), targets), expected))
        << describe(log.workload());
  }
}

TEST(ListScheduling, FillsTheEarliestHoles) {
  Random random(3);
  for (int round = 0; round < 100; ++round) {
    const Log log = random_log(random, {.count = 25});
    Starts starts = cluster::left_shift(log.workload(), random_wishes(random, log));
    SomeStarts placed(starts.begin(), starts.end());
    for (std::size_t job = 0; job < starts.size(); job += random.between(1, 3)) {
      starts[job] = cluster::unplaced;
      placed[job].reset();
    }
    const auto movable = one_of(random, {cluster::Movable::unplaced_jobs, cluster::Movable::all_jobs});
    Starts expected = starts;
    for (std::size_t job = 0; job < starts.size(); ++job) {
      if (placed[job] && movable == cluster::Movable::unplaced_jobs) continue;
      placed[job].reset();
      placed[job] = expected[job] = first_fit(log.workload(), placed, job, log.jobs[job].release);
    }
    Budget budget;
    ASSERT_TRUE(cluster::fill_holes(log.workload(), starts, movable, budget));
    ASSERT_EQ(starts, cluster::left_shift(log.workload(), expected)) << describe(log.workload());
  }
}

TEST(ListScheduling, MergesIntoAScheduleNoWorseThanEither) {
  Random random(4);
  int better_than_both = 0;
  for (int round = 0; round < 100; ++round) {
    const Log log = random_log(random, {.count = 60, .longest_gap = 16});
    Starts best = cluster::left_shift(log.workload(), random_wishes(random, log));
    const Starts other = cluster::left_shift(log.workload(), random_wishes(random, log));
    const Time max_wait = cluster::longest_wait(log.jobs, best);
    Starts patient = best;
    cluster::merge_better(log.jobs, max_wait, patient, other);
    EXPECT_TRUE(is_schedule(log.workload(), patient));
    EXPECT_LE(cluster::longest_wait(log.jobs, patient), max_wait);

    const Cost least = std::min(weighted_wait(log.jobs, best), weighted_wait(log.jobs, other));
    cluster::merge_better(log.jobs, cluster::any_wait, best, other);
    EXPECT_TRUE(is_schedule(log.workload(), best));
    EXPECT_LE(weighted_wait(log.jobs, best), least);
    better_than_both += weighted_wait(log.jobs, best) < least ? 1 : 0;
  }
  EXPECT_GT(better_than_both, 50);
}

TEST(SplitPoints, FallInTheLullAndNeverInAnOverload) {
  Log log{1};
  for (int job = 0; job < 40; ++job) log.jobs.push_back({Time{job}, Time{2}, Weight{1}});
  const auto cuts = [&] { return split_points(log.workload(), cluster::densest_first(log.workload()), 30); };
  EXPECT_EQ(cuts(), (std::vector<std::size_t>{40}));
  for (int job = 17; job < 40; ++job) log.jobs[job].release += Time{100};
  EXPECT_EQ(cuts(), (std::vector<std::size_t>{17, 40}));
}

}  // namespace
}  // namespace flowtime::testing
