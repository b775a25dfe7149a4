#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "model/edf.hpp"
#include "single/bounds/mean_busy_time.hpp"
#include "single/norms/finite_norm_period.hpp"
#include "single/norms/last_job_search.hpp"
#include "single/norms/local_search.hpp"
#include "single/norms/period_solver.hpp"
#include "single/norms/power.hpp"
#include "single/norms/reweighted_search.hpp"
#include "single/norms/slot_bound.hpp"
#include "single/periods.hpp"
#include "support/instances.hpp"
#include "support/oracle.hpp"

namespace flowtime::testing {
namespace {

double objective(JobSpan jobs, std::span<const Time> completions, double norm) {
  return norm_of(flow_costs(jobs, completions), norm);
}

TEST(Power, NormSurvivesHugeAndTinyValues) {
  EXPECT_DOUBLE_EQ(norm_of(std::vector{3e300, 4e300}, 2), 5e300);
  EXPECT_DOUBLE_EQ(norm_of(std::vector{3e-300, 4e-300}, 2), 5e-300);
  EXPECT_DOUBLE_EQ(norm_of(std::vector{1e30, 1.0, 1e30}, 1000), 1e30 * std::pow(2, 0.001));
  EXPECT_EQ(norm_of(std::vector{0.0, 0.0}, 3), 0);
}

TEST(Power, ErrorDoesNotGrowWithTheNumberOfTerms) {
  std::vector<double> values(1'000'000, 0.1);
  values[0] = 1;
  EXPECT_NEAR(norm_of(values, 2) / std::sqrt(1 + 999'999 * 0.01), 1, 1e-15);
}

TEST(MaxCost, BracketsTheOptimumAndHalvesTheBracket) {
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const std::vector<Job> jobs = random_period(random, 1 + trial % 9);
    const Cost best{static_cast<Int128>(optimum_in_norm(jobs, HUGE_VAL))};
    MaxCostSearch search(jobs, completions_by(Algorithm::srpt, jobs));
    while (!search.done()) {
      const Cost width = search.upper() - search.lower();
      search.step();
      ASSERT_LE(search.lower(), best) << describe(jobs);
      ASSERT_LE(2 * (search.upper() - search.lower()).value, width.value) << describe(jobs);
    }
    ASSERT_EQ(largest_cost(jobs, search.completions()), best) << describe(jobs);
  }
}

TEST(HolderBound, EveryStepIsTrue) {
  Random random(2);
  for (const double norm : {1.000001, 1.5, 2.0, 10.0, 200.0}) {
    for (int trial = 0; trial < 150; ++trial) {
      const std::vector<Job> jobs = random_period(random, 1 + trial % 7);
      const long double best = optimum_in_norm(jobs, norm);
      HolderBound bound(jobs, norm, flow_costs(jobs, completions_by(Algorithm::fifo, jobs)));
      for (int step = 0; step < 30; ++step) ASSERT_LE(bound.step(), best) << norm << '\n' << describe(jobs);
    }
  }
}

TEST(HolderBound, IsTheSameWhenItsFirstStepIsPrepared) {
  const std::vector<Job> jobs{
      {Time{0}, Time{9}, Weight{2}}, {Time{1}, Time{3}, Weight{5}}, {Time{2}, Time{4}, Weight{1}}};
  const std::vector<double> costs = flow_costs(jobs, completions_by(Algorithm::fifo, jobs));
  HolderBound plain(jobs, 3, costs);
  HolderBound prepared(jobs, 3, costs, HolderBound::prepare(jobs));
  for (int step = 0; step < 3; ++step) EXPECT_EQ(prepared.step(), plain.step());
}

TEST(HolderBound, ReachesTheRelaxationsOptimum) {
  // Sharing the machine gives each of these jobs a mean busy time of 20, and so a flow time of 25.
  const std::vector<Job> jobs = make_jobs({0, 0, 0, 0}, {10, 10, 10, 10});
  HolderBound bound(jobs, 2, std::vector{10.0, 20.0, 30.0, 40.0});
  double best = 0;
  for (int step = 0; step < 2000; ++step) best = std::max(best, bound.step());
  EXPECT_NEAR(best, 50, 0.1);
}

TEST(HolderBound, StartsFromTheBoundOfNormOne) {
  Random random(7);
  const std::vector<Job> jobs = random_period(random, 400);
  HolderBound bound(jobs, 2, flow_costs(jobs, completions_by(Algorithm::wsrpt, jobs)));
  EXPECT_GE(bound.step(), static_cast<double>(mean_busy_time_bound(jobs).value - 400) / std::sqrt(400));
}

TEST(SlotBound, IsTrueFromAnySchedule) {
  Random random(8);
  for (const double norm : {2.0, 2.5, 10.0, 200.0}) {
    for (int trial = 0; trial < 1500; ++trial) {
      std::vector<Job> jobs = random_period(random, 1 + trial % 7);
      if (trial % 2 == 0) mix_magnitudes(random, jobs);
      const Algorithm rule = std::array{Algorithm::fifo, Algorithm::hdf, Algorithm::wsrpt}[trial % 3];
      Budget unlimited;
      ASSERT_LE(slot_bound(jobs, norm, completions_by(rule, jobs), unlimited), optimum_in_norm(jobs, norm))
          << norm << '\n'
          << describe(jobs);
    }
  }
}

// Hölder's inequality gives only 50 here.
TEST(SlotBound, IsExactForAQueueOfEqualJobs) {
  const std::vector<Job> jobs = make_jobs({0, 0, 0, 0}, {10, 10, 10, 10});
  Budget unlimited;
  EXPECT_NEAR(slot_bound(jobs, 2, completions_by(Algorithm::fifo, jobs), unlimited), std::sqrt(3000), 1e-9);
  Budget tiny({}, 2);
  EXPECT_EQ(slot_bound(jobs, 2, completions_by(Algorithm::fifo, jobs), tiny), 0);
}

TEST(ReweightedSearch, IsTrueAndOftenBeatsTheFluidRelaxation) {
  Random random(9);
  int stronger = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const double norm = std::array{1.2, 2.0, 10.0}[trial % 3];
    std::vector<Job> jobs = weighted_period(random, 7);
    if (trial % 4 == 0) mix_magnitudes(random, jobs);
    const std::vector<double> costs = flow_costs(jobs, wsrpt_completions(jobs));
    Budget budget;
    const double bound = ReweightedSearch(jobs, norm, costs, SIZE_MAX, budget).advance(100'000, budget);
    ASSERT_LE(bound, optimum_in_norm(jobs, norm)) << norm << '\n' << describe(jobs);
    HolderBound fluid(jobs, norm, costs);
    double best = 0;
    for (int step = 0; step < 200; ++step) best = std::max(best, fluid.step());
    stronger += static_cast<int>(bound > best);
  }
  EXPECT_GT(stronger, 100);
}

TEST(QuickBound, IsTrueAndMostlyClose) {
  Random random(3);
  for (const double norm : {1.5, 2.0, 10.0, HUGE_VAL}) {
    long double shares = 0;
    for (int trial = 0; trial < 100; ++trial) {
      const std::vector<Job> jobs = random_jobs(random, 8);
      const long double best = optimum_in_norm(jobs, norm);
      const double bound = quick_bound(BusyPeriods(jobs), Grid{}, norm).to_double();
      ASSERT_LE(bound, best) << norm << '\n' << describe(jobs);
      shares += best == 0 ? 1 : bound / best;
    }
    EXPECT_GT(shares / 100, 0.9) << norm;
  }
}

TEST(Reorder, BoundIsTrueWheneverTheWorkRunsOut) {
  Random random(4);
  for (int trial = 0; trial < 400; ++trial) {
    const std::vector<Job> jobs = random_period(random, 9);
    const double norm = trial % 2 == 0 ? 1.5 : 4;
    std::vector<Time> completions = completions_by(Algorithm::fifo, jobs);
    const double before = objective(jobs, completions, norm);
    Schedule pieces;
    run_edf(jobs, completions, pieces);
    Budget budget(Limits{}, random.between(0, 300));
    ASSERT_LE(reorder(jobs, pieces, norm, budget, completions).lower_bound, optimum_in_norm(jobs, norm))
        << describe(jobs);
    ASSERT_LE(objective(jobs, edf_completions(jobs, completions), norm), before) << describe(jobs);
  }
}

// Gives each job in turn the first free ticks of the pieces, from its release on.
double cost_of_order(JobSpan jobs, const Schedule& pieces, const std::vector<JobIndex>& order, double norm) {
  std::vector<Time> ticks;
  for (const Piece& piece : pieces) {
    for (Time tick = piece.start; tick < piece.end; tick += Time{1}) ticks.push_back(tick);
  }
  std::vector<double> costs;
  for (const JobIndex job : order) {
    const auto first = std::lower_bound(ticks.begin(), ticks.end(), jobs[job].release);
    if (ticks.end() - first < jobs[job].processing.value) return HUGE_VAL;
    const auto last = first + jobs[job].processing.value;
    costs.push_back(flow_cost(jobs[job], last[-1] + Time{1}));
    ticks.erase(first, last);
  }
  return norm_of(costs, norm);
}

TEST(Reorder, FindsTheBestOrderWithinSomeJobsPieces) {
  Random random(5);
  for (int trial = 0; trial < 200; ++trial) {
    const std::vector<Job> jobs = random_period(random, 10);
    std::vector<Time> completions = completions_by(Algorithm::srpt, jobs);
    Schedule pieces;
    run_edf(jobs, completions, pieces);
    std::erase_if(pieces, [](const Piece& piece) { return piece.job % 2 == 1; });
    std::vector<JobIndex> order{0, 2, 4, 6, 8};
    double best = HUGE_VAL;
    do {
      best = std::min(best, cost_of_order(jobs, pieces, order, 2));
    } while (std::next_permutation(order.begin(), order.end()));

    Budget budget;
    reorder(jobs, pieces, 2, budget, completions);
    std::vector<double> costs(order.size());
    for (const JobIndex job : order) costs[job / 2] = flow_cost(jobs[job], completions[job]);
    ASSERT_NEAR(norm_of(costs, 2), best, best * 1e-12) << describe(jobs);
  }
}

TEST(LocalSearch, NeverWorsensAndUsuallyImprovesFifo) {
  Random random(6);
  int improved = 0;
  for (std::size_t trial = 0; trial < 50; ++trial) {
    const std::vector<Job> jobs = random_period(random, 100);
    std::vector<Time> completions = completions_by(Algorithm::fifo, jobs);
    const double before = objective(jobs, completions, 3);
    Budget budget;
    improve_windows(jobs, 3, {8, trial, 5000}, budget, completions);
    ASSERT_EQ(completions, edf_completions(jobs, completions));
    ASSERT_LE(objective(jobs, completions, 3), before);
    improved += objective(jobs, completions, 3) < before ? 1 : 0;
  }
  EXPECT_GT(improved, 45);
}

}  // namespace
}  // namespace flowtime::testing
