#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "flowtime/flowtime.hpp"
#include "support/instances.hpp"
#include "support/oracle.hpp"

namespace flowtime::testing {
namespace {

SolveOptions with_work(std::uint64_t work, unsigned threads = 1) {
  return {.work_limit = work, .threads = threads};
}

Result solve_exactly(std::vector<Job> jobs) { return solve(Jobs(std::move(jobs)), with_work(1ULL << 40)); }

Jobs hard_period(std::uint64_t seed, int count) {
  Random random(seed);
  std::vector<Job> jobs;
  for (int job = 0; job < count; ++job) {
    const std::int64_t length = random.between(1, 100);
    jobs.push_back(
        {Time{random.between(0, 40 * count)}, Time{length}, Weight{length + random.between(0, 10)}});
  }
  return Jobs(jobs);
}

TEST(Auto, FindsKnownOptima) {
  const std::vector<std::pair<std::vector<Job>, int>> known{
      {make_jobs({0, 1, 2, 3}, {8, 4, 9, 5}), 52},
      {make_jobs({0, 4, 3, 2}, {8, 5, 2, 1}), 25},
      {make_jobs({6, 5, 4, 3, 2, 1}, {1, 2, 3, 4, 5, 6}), 56},
      {make_jobs({0, 3, 2, 1}, {2, 2, 2, 2}, {4, 9, 12, 9}), 122},
      {make_jobs({0, 0, 3}, {3, 1, 1}, {8, 3, 7}), 46},
      {{}, 0}};
  for (const auto& [jobs, value] : known) {
    const Result result = solve(Jobs(jobs));
    EXPECT_EQ(result.objective, Number{value});
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(result.stop_reason, StopReason::proved);
    EXPECT_EQ(result.gap, 0);
  }
}

TEST(Auto, ReportsInTheInputsUnits) {
  const Jobs tenths(make_jobs({0, 4, 10}, {80, 40, 10}), {}, {.ticks_per_unit = 10});
  EXPECT_EQ(solve(tenths).objective.to_string(), "19");
}

TEST(Auto, ProvesTheOptimum) {
  Random random(1);
  for (int round = 0; round < 20'000; ++round) {
    const std::vector<Job> jobs = random_jobs(random, 9);
    const Result result = solve_exactly(jobs);
    ASSERT_EQ(result.objective, Number{optimum(jobs).value}) << describe(jobs);
    ASSERT_EQ(result.status, Status::optimal) << describe(jobs);
  }
}

TEST(Auto, BoundHoldsAtAnyWorkLimit) {
  Random random(2);
  int stopped = 0;
  for (int round = 0; round < 20'000; ++round) {
    const std::vector<Job> jobs = random_jobs(random, 9);
    const Result result = solve(Jobs(jobs), with_work(random.between(0, 250)));
    ASSERT_LE(result.lower_bound, Number{optimum(jobs).value}) << describe(jobs);
    if (result.status == Status::optimal) continue;
    ASSERT_EQ(result.stop_reason, StopReason::work_limit);
    ++stopped;
  }
  EXPECT_GT(stopped, 1000);
}

TEST(Auto, IgnoresRowOrderTimeShiftsAndUnits) {
  Random random(3);
  for (int round = 0; round < 2000; ++round) {
    std::vector<Job> jobs = random_jobs(random, 14);
    const Int128 value = solve_exactly(jobs).objective.numerator();
    for (std::size_t job = 0; job < jobs.size(); ++job) {
      std::swap(jobs[job], jobs[random.between(0, static_cast<std::int64_t>(job))]);
    }
    ASSERT_EQ(solve_exactly(jobs).objective, Number{value}) << describe(jobs);
    for (Job& job : jobs) job.release += Time{1'000'000'000'000};
    ASSERT_EQ(solve_exactly(jobs).objective, Number{value}) << describe(jobs);
    constexpr std::int64_t scale = 10'000'000'000'000'061;
    for (Job& job : jobs) job.weight.value *= scale;
    const Result scaled = solve_exactly(jobs);
    ASSERT_EQ(scaled.objective, Number{value * scale}) << describe(jobs);
    ASSERT_EQ(scaled.status, Status::optimal);
  }
}

// Differences far below a double's precision decide these.
TEST(Auto, IsExactNearTheLimitsOfItsIntegers) {
  Random random(4);
  for (int round = 0; round < 3000; ++round) {
    std::vector<Job> jobs = random_jobs(random, 8);
    const auto blow_up = [&](std::int64_t& value, int bits) {
      value = (value << bits) + random.between(0, 2);
    };
    for (Job& job : jobs) {
      blow_up(job.release.value, 49);
      blow_up(job.processing.value, round % 2 == 0 || random.between(0, 3) > 0 ? 49 : 0);
      blow_up(job.weight.value, round % 2 == 0 || random.between(0, 3) > 0 ? 50 : 0);
    }
    const Result result = solve_exactly(jobs);
    ASSERT_EQ(result.objective, Number{optimum(jobs).value}) << describe(jobs);
    ASSERT_EQ(result.status, Status::optimal) << describe(jobs);
  }
}

// In a sum of doubles, a weight of 10^18 swallows one of 100.
TEST(Auto, IsExactBesideAHugeWeight) {
  const std::vector<Job> swallowed =
      make_jobs({0, 0, 3'000'002, 125'000, 125'002}, {3'000'000, 1'000'000, 1'000'000, 1, 1},
                {184, 69, 161, 1'000'000'000'000'000'000, 1000});
  EXPECT_EQ(solve_exactly(swallowed).objective.to_string(), "1000000001058001506");
  Random random(10);
  for (int round = 0; round < 20'000; ++round) {
    std::vector<Job> jobs = random_jobs(random, 7);
    const std::int64_t unit = std::int64_t{1} << random.between(0, 48);
    for (Job& job : jobs)
      job = {Time{job.release.value * unit}, Time{job.processing.value * unit}, job.weight};
    for (int extra = 0; extra < 2; ++extra) {
      const Job& near = jobs[random.between(0, std::ssize(jobs) - 1)];
      jobs.push_back({near.release + Time{random.between(0, 1) * unit / 8 + random.between(0, 2)},
                      Time{random.between(1, 2)},
                      Weight{std::int64_t{1} << (extra == 0 ? 60 : random.between(0, 60))}});
    }
    ASSERT_EQ(solve_exactly(jobs).objective, Number{optimum(jobs).value}) << describe(jobs);
  }
}

TEST(Auto, IsExactBesideAHugeLength) {
  Random random(11);
  for (int round = 0; round < 10'000; ++round) {
    std::vector<Job> jobs = random_jobs(random, 8);
    const std::int64_t shift = random.between(20, 50);
    for (Job& job : jobs) job.weight.value <<= shift;
    jobs.push_back({Time{0}, Time{(std::int64_t{1} << random.between(54, 60)) + random.between(0, 999)}});
    ASSERT_EQ(solve_exactly(jobs).objective, Number{optimum(jobs).value}) << describe(jobs);
  }
}

TEST(Auto, WorkLimitGivesOneAnswerOnAnyThreadCount) {
  for (const Jobs& jobs : {hard_period(5, 120), generate("uniform", {.jobs = 600, .load = 0.95})}) {
    const Result alone = solve(jobs, with_work(15'000'000, 1));
    const Result shared = solve(jobs, with_work(15'000'000, 3));
    EXPECT_EQ(alone.schedule, shared.schedule);
    EXPECT_EQ(alone.lower_bound, shared.lower_bound);
    EXPECT_EQ(alone.stop_reason, shared.stop_reason);
  }
}

TEST(Auto, NoTimeGivesTheFirstScheduleAndBound) {
  const Result result = solve(Jobs(make_jobs({0, 0, 3}, {3, 1, 1}, {8, 3, 7})), {.time_limit = 0});
  EXPECT_EQ(result.objective, Number{49});
  EXPECT_LE(result.lower_bound, Number{46});
  EXPECT_EQ(result.stop_reason, StopReason::time_limit);
}

TEST(Auto, StopsAtTheGapAsked) {
  const Jobs jobs = hard_period(6, 400);
  const double first_gap = solve(jobs, {.time_limit = 0}).gap;
  const Result result = solve(jobs, {.time_limit = HUGE_VAL, .gap = 0.9 * first_gap});
  EXPECT_EQ(result.stop_reason, StopReason::gap_limit);
  EXPECT_LE(result.gap, 0.9 * first_gap);
}

TEST(Auto, AnInterruptKeepsTheBestSoFar) {
  std::stop_source source;
  SolveOptions options{.time_limit = HUGE_VAL, .stop_token = source.get_token()};
  int calls = 0;
  options.on_progress = [&](const Progress&) {
    if (++calls == 2) source.request_stop();
  };
  const Result result = solve(hard_period(7, 400), options);
  EXPECT_EQ(result.stop_reason, StopReason::interrupted);
  EXPECT_LE(result.objective.to_double(), result.history.front().objective);
  EXPECT_GE(result.lower_bound.to_double(), result.history.front().lower_bound);
}

TEST(Auto, NarrowsItselfToAMemoryLimit) {
  const Result result = solve(hard_period(8, 300), {.time_limit = HUGE_VAL, .memory_limit = 17});
  EXPECT_EQ(result.stop_reason, StopReason::memory_limit);
  EXPECT_GT(result.gap, 0);
}

TEST(Auto, NeverReturnsWorseThanTheInitialSchedule) {
  Random random(9);
  int helped = 0;
  for (int round = 0; round < 2000; ++round) {
    const Jobs jobs(random_jobs(random, 12));
    const Result best = solve(jobs, with_work(1ULL << 40));
    const Number unaided = solve(jobs, {.time_limit = 0}).objective;
    ASSERT_EQ(solve(jobs, {.time_limit = 0, .initial = best.schedule}).objective, best.objective);
    const Schedule poor = solve(jobs, {.algorithm = Algorithm::round_robin}).schedule;
    ASSERT_LE(solve(jobs, {.time_limit = 0, .initial = poor}).objective, unaided);
    helped += static_cast<int>(best.objective < unaided);
  }
  EXPECT_GT(helped, 50);
}

TEST(Solve, RefusesBadOptions) {
  const Jobs jobs(make_jobs({0}, {2}));
  EXPECT_THROW(solve(jobs, {.norm = 0.5}), InputError);
  EXPECT_THROW(solve(jobs, {.time_limit = -1}), InputError);
  EXPECT_THROW(solve(jobs, {.time_limit = NAN}), InputError);
  EXPECT_THROW(solve(jobs, {.gap = 5}), InputError);
  EXPECT_THROW(solve(jobs, {.memory_limit = 0}), InputError);
  EXPECT_THROW(solve(jobs, {.initial = Schedule{{0, Time{0}, Time{1}}}}), InputError);
  EXPECT_THROW(parse_algorithm("best"), InputError);
}

}  // namespace
}  // namespace flowtime::testing
