// The exact search, the beam and the annealers, each on its own.
#include <gtest/gtest.h>

#include <numeric>

#include "cluster/brute_force.hpp"
#include "cluster/search/beam.hpp"
#include "cluster/search/chunk.hpp"
#include "cluster/search/deferral.hpp"
#include "flowtime/generate.hpp"
#include "model/sorting.hpp"
#include "replay/policies.hpp"

namespace flowtime::testing {
namespace {

TEST(ExactSearch, BracketsBruteForceAtAnyWidthAndMeetsItWhenComplete) {
  Random random(1);
  int incomplete = 0;
  for (int round = 0; round < 300; ++round) {
    const Log log = random_log(
        random, {.count = random.between(1, 6), .longest = one_of(random, {2, 12}), .longest_gap = 3});
    SCOPED_TRACE(describe(log.workload()));
    const cluster::PriceUnit unit(log.workload());
    const cluster::Starts first = cluster::densest_first(log.workload());
    cluster::ColumnGeneration prices(log.workload(), unit);
    Budget budget;
    for (int step = 0; step < round % 8 && weighted_wait(log.jobs, first) > Cost{}; ++step)
      prices.round(first, 0, budget);
    const Cost optimum = BruteForce(log.workload()).least_wait();
    for (const std::size_t width : {1, 3, 1000}) {
      const cluster::ExactGoal goal{.ceiling = optimum + Cost{random.between(1, 50)}, .width = width};
      const cluster::ExactResult result = search_exactly(log.workload(), unit, prices.prices(), goal, budget);
      ASSERT_LE(result.bound, optimum);
      ASSERT_TRUE(result.starts.empty() || is_schedule(log.workload(), result.starts));
      ASSERT_TRUE(result.complete || width < 1000);
      incomplete += result.complete ? 0 : 1;
      if (!result.complete) continue;
      ASSERT_EQ(result.bound, optimum);
      ASSERT_EQ(weighted_wait(log.jobs, result.starts), optimum);
    }
  }
  EXPECT_GT(incomplete, 30);
}

// Heuristics have no exact twin, but each should win most of what a greedy start loses.
template <class Search>
void expect_near_brute_force(std::int64_t one_width, const Search& search) {
  Random random(2);
  Int128 lost = 0;
  Int128 lost_by_greed = 0;
  for (int round = 0; round < 60; ++round) {
    const Log log = random_log(random, {.count = 6, .longest_gap = 3, .lightest = 1, .one_width = one_width});
    const cluster::Starts starts = search(log);
    ASSERT_TRUE(is_schedule(log.workload(), starts)) << describe(log.workload());
    const Cost optimum = BruteForce(log.workload()).least_wait();
    lost += (weighted_wait(log.jobs, starts) - optimum).value;
    lost_by_greed += (weighted_wait(log.jobs, cluster::densest_first(log.workload())) - optimum).value;
  }
  EXPECT_LT(Cost{5 * lost}, Cost{lost_by_greed});
}

TEST(Beam, ComesNearBruteForce) {
  expect_near_brute_force(0, [](const Log& log) {
    std::vector<double> loads(log.jobs.size() + 1);
    std::iota(loads.begin(), loads.end(), 0);
    Budget budget;
    return beam_search(log.workload(), cluster::HeuristicPrices(0.5), {.work = 1e5, .loads = loads}, budget);
  });
}

TEST(Beam, NarrowsRatherThanRunOutOfTime) {
  const cluster::Instance log(generate("uniform", {.jobs = 300, .load = 0.9, .cluster = 16}));
  std::vector<double> loads(log.jobs.size() + 1);
  std::iota(loads.begin(), loads.end(), 0);
  const auto work_within = [&](double seconds) {
    Budget budget;
    const cluster::Starts starts = beam_search(log.workload(), cluster::HeuristicPrices(0.5),
                                               {.work = 2e6, .loads = loads, .seconds = seconds}, budget);
    EXPECT_TRUE(is_schedule(log.workload(), starts));
    return budget.spent();
  };
  EXPECT_LT(10 * work_within(1e-12), work_within(HUGE_VAL));
}

TEST(Deferral, IsTakenOnlyForTheGainAsked) {
  const cluster::Instance log(generate("heavy-tailed", {.jobs = 4000, .load = 2, .cluster = 128}));
  Budget budget;
  const Cost known =
      weighted_wait(log.jobs, replay::policy(Algorithm::easy_saf).starts(log.workload(), budget).value());
  const auto deferral = cluster::Deferral::find(log.workload(), known, 0.8, budget);
  ASSERT_TRUE(deferral);
  EXPECT_TRUE(is_schedule(log.workload(), deferral.value().restored()));
  EXPECT_FALSE(cluster::Deferral::find(log.workload(), known, 0.01, budget));
}

template <auto Anneal>
cluster::Starts annealed(const Log& log) {
  cluster::Starts starts = cluster::densest_first(log.workload());
  const Time origin = log.jobs.front().release;
  const auto narrow = [](std::int64_t value) { return static_cast<std::int32_t>(value); };
  cluster::Chunk chunk{narrow(log.size), cluster::chunk_span, 6};
  for (const JobIndex index : time_order(starts)) {
    const cluster::RigidJob& job = log.jobs[index];
    chunk.slots.push_back({narrow((starts[index] - origin).value), narrow((job.release - origin).value),
                           narrow(job.processing.value), narrow(job.processors),
                           static_cast<float>(job.weight.value), 1, cluster::chunk_span, index});
  }
  cluster::Random draws(1);
  Budget budget;
  for (const float temperature : {8.0F, 4.0F, 2.0F, 1.0F, 0.1F})
    Anneal(chunk, {20, temperature}, draws, budget);
  for (const cluster::Slot& slot : chunk.slots) starts[slot.job] = origin + Time{slot.start};
  return starts;
}

TEST(Annealing, OfTheOrderComesNearBruteForce) {
  expect_near_brute_force(0, annealed<cluster::anneal_order>);
}

TEST(Annealing, OfTheQueuesComesNearBruteForce) {
  expect_near_brute_force(4, annealed<cluster::anneal_queues>);
}

}  // namespace
}  // namespace flowtime::testing
