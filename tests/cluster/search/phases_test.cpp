// Each phase of the search must pay its way: these fail if one is left out, or no longer gains anything.
#include <gtest/gtest.h>

#include <map>

#include "cluster/brute_force.hpp"
#include "cluster/search/cluster_search.hpp"
#include "flowtime/generate.hpp"

namespace flowtime::testing {
namespace {

// A search from the greedy schedule, and what the ends of each phase added, as shares of the first wait.
struct Searched {
  Searched(const cluster::Workload& workload, std::uint64_t work, std::uint64_t seed = 0)
      : search(workload, cluster::densest_first(workload), {.seed = seed}) {
    const auto first = static_cast<double>(search.wait().value);
    cluster::EndedPhase last{"", search.wait(), {}};
    for (std::uint64_t spent = 0; spent < work && !search.stop_reason();) {
      spent += search.step(Limits({.work_limit = work - spent, .threads = 1}));
      for (const cluster::EndedPhase& phase : search.take_phases()) {
        wait_saved[phase.name] += static_cast<double>((last.wait - phase.wait).value) / first;
        bound_added[phase.name] += static_cast<double>((phase.bound - last.bound).value) / first;
        last = phase;
      }
    }
  }

  cluster::ClusterSearch search;
  std::map<std::string_view, double> wait_saved;
  std::map<std::string_view, double> bound_added;
};

double ratio(Cost cost, Cost other) {
  return static_cast<double>(cost.value) / static_cast<double>(other.value);
}

Log rigid_log(std::int64_t count) {
  Random random(3);
  return random_log(random, {.count = count, .size = 20, .longest = 1000, .longest_gap = 700, .lightest = 1});
}

TEST(Phases, AnnealingPricesAndWindowCutsEachNarrowTheGapOfRigidJobs) {
  const Log log = rigid_log(300);
  Searched searched(log.workload(), 12'000'000);
  std::vector<cluster::PlacedPrices> prices;
  const Cost certified = searched.search.slices().list_prices(prices);
  // The beam alone does not get this far.
  EXPECT_LT(ratio(searched.search.wait(), weighted_wait(log.jobs, cluster::densest_first(log.workload()))),
            0.57);
  EXPECT_GT(searched.wait_saved["annealing"], 0);
  EXPECT_GT(ratio(certified, searched.search.wait()), 0.6);
  EXPECT_GT(ratio(searched.search.slices().bound(), certified), 1.04);
}

TEST(Phases, ALongRunOffersASchedulePartWay) {
  const Log log = rigid_log(5000);
  cluster::ClusterSearch search(log.workload(), cluster::densest_first(log.workload()), {});
  std::vector<Cost> after_levels;
  for (std::uint64_t left = 30'000'000; after_levels.size() < 3;) {
    left -= search.step(Limits({.work_limit = left, .threads = 1}));
    for (const cluster::EndedPhase& phase : search.take_phases()) {
      if (phase.name == "annealing") after_levels.push_back(phase.wait);
    }
  }
  // The run has four levels.
  EXPECT_LT(ratio(after_levels[2], after_levels[0]), 0.99);
  EXPECT_TRUE(is_schedule(log.workload(), search.starts()));
}

TEST(Phases, APricedBeamAndAnnealingShortenTheWaitOfAPoolOfWorkers) {
  Random random(4);
  const Log log =
      random_log(random, {.count = 600, .longest = 1000, .longest_gap = 130, .lightest = 1, .one_width = 1});
  // There is work for one run only, and its beam still gets prices.
  Searched pool(log.workload(), 6'000'000);
  EXPECT_GT(pool.wait_saved["beam"], 0.1);
  EXPECT_GT(pool.wait_saved["annealing"], 0.01);
}

// The first level's schedule is not yet one of all the jobs, so the beam's gain shows only on its own.
TEST(Phases, TheBeamBeatsTheGreedyScheduleThatItReplaces) {
  const Log log = rigid_log(300);
  EXPECT_TRUE(Searched(log.workload(), 2'000'000).wait_saved.contains("beam"));
  cluster::Construction construction(log.workload(), cluster::HeuristicPrices(0.5), 0.75);
  Budget budget;
  const std::size_t tasks = construction.plan(2e6, 2e6, HUGE_VAL);
  for (std::size_t task = 0; task < tasks; ++task) construction.run(task, budget);
  EXPECT_LT(ratio(weighted_wait(log.jobs, construction.schedule()),
                  weighted_wait(log.jobs, cluster::densest_first(log.workload()))),
            0.7);
}

TEST(Phases, DeferralShortensTheWaitOfAnOverloadedLog) {
  const cluster::Instance log(generate("heavy-tailed", {.jobs = 4000, .load = 2, .cluster = 128}));
  EXPECT_GT(Searched(log.workload(), 3'000'000).wait_saved["deferral"], 0.3);
}

TEST(Phases, ExactSearchClosesTheGapThatPricesLeave) {
  const Log log = rigid_log(25);
  Searched searched(log.workload(), 30'000'000);
  EXPECT_GT(searched.bound_added["exact"], 0.01);
  EXPECT_EQ(searched.search.stop_reason(), StopReason::proved);
}

TEST(Phases, FollowTheSeed) {
  const Log log = rigid_log(200);
  const auto found_with = [&](std::uint64_t seed) {
    const Searched searched(log.workload(), 1'000'000, seed);
    return std::pair{searched.search.starts(), searched.search.slices().bound()};
  };
  const auto [starts, bound] = found_with(7);
  EXPECT_TRUE(found_with(7) == std::pair(starts, bound));
  EXPECT_TRUE(found_with(8).first != starts);
  EXPECT_NE(found_with(8).second, bound);
}

}  // namespace
}  // namespace flowtime::testing
