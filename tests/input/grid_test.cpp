#include <fmt/format.h>

#include <cmath>
#include <random>

#include "flowtime/compare.hpp"
#include "input/cells/rational.hpp"
#include "input/reading.hpp"

namespace flowtime::test {
namespace {

TEST(Grid, IsTheCoarsestThatIsExact) {
  EXPECT_TRUE(jobs_in("r,p\n10.000,20\n30,40.0\n").grid().ticks_per_unit == 1);
  EXPECT_TRUE(jobs_in("r,p\n0.5,0.25\n").grid().ticks_per_unit == 4);
  const Grid grid = jobs_in("r,p,q\n0,1,3\n1,2,7\n", {.weight = "1/q", .speed = "430"}).grid();
  EXPECT_TRUE(grid.ticks_per_unit == 430 && grid.weight_steps_per_unit == 21 && !grid.rounded);
}

TEST(Grid, HoldsLateAndUnorderedReleases) {
  EXPECT_EQ(outcome("r,p,w\n3907213200.5,0,2\n3907213100,1,0\n"), "1:3907213200.5:0:2 2:3907213100:1:0");
  EXPECT_EQ(outcome("r,p\n1700000000000000001,1\n1700000000000000000,9007199254740993\n"),
            "1:1700000000000000001:1:1 2:1700000000000000000:9007199254740993:1");
}

TEST(Grid, AddingATrillionChangesOnlyTheOrigin) {
  for (const char* fraction : {"25", "1234567890123456789012"}) {
    const Jobs near = jobs_in(fmt::format("r,p\n3.{},0.7\n1,2\n", fraction));
    const Jobs far = jobs_in(fmt::format("r,p\n1000000000003.{},0.7\n1000000000001,2\n", fraction));
    EXPECT_EQ(near[0].release, far[0].release);
    EXPECT_EQ(near[0].processing, far[0].processing);
    EXPECT_TRUE(far.grid().origin - near.grid().origin == near.grid().ticks_per_unit * 1'000'000'000'000);
  }
}

TEST(Grid, RefusesWhatCouldOverflow) {
  for (const char* text :
       {"r,p\n0,1\n1e19,1\n", "r,p\n0,4e18\n0,4e18\n", "r,p,w\n0,1,1e19\n", "r,p,w\n0,4e18,4e18\n",
        "r,p\n0,1e300\n", "r,p\n0,0.3333333333333333\n1e15,0.1\n"}) {
    EXPECT_TRUE(refused(text, "limit")) << text;
  }
}

TEST(Grid, APositiveLengthStaysPositive) {
  const Jobs jobs = jobs_in("r,p\n0,1e-300\n0,5\n");
  EXPECT_EQ(jobs[0].processing, Time{1});
  EXPECT_TRUE(jobs.grid().rounded);
}

// The twin runs the jobs in order, in long doubles.
TEST(Grid, RoundingKeepsTheObjective) {
  std::mt19937_64 random(2);
  const auto draw = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  for (int trial = 0; trial < 100; ++trial) {
    const double unit = std::pow(10.0, trial % 13 - 6);
    std::string text = "r,p\n";
    double release = 0;
    long double clock = 0;
    long double expected = 0;
    for (int job = 0; job < 200; ++job) {
      release += draw() * unit;
      const double length = std::pow(draw() + 0.01, 3) * 4 * unit;
      text += fmt::format("{},{}\n", release, length);
      clock = std::max<long double>(clock, release) + length;
      expected += (clock - release) / length;
    }
    const Jobs jobs = jobs_in(text, {.weight = "stretch"});
    Time now;
    Cost cost;
    for (const Job& job : jobs.all()) {
      now = std::max(now, job.release) + job.processing;
      cost += job.weight * (now - job.release);
    }
    ASSERT_TRUE(jobs.grid().rounded);
    ASSERT_NEAR(jobs.grid().cost(cost).to_double() / static_cast<double>(expected), 1, 1e-9);
  }
}

// A formula keeps a row off the quick lane.
TEST(Grid, TheQuickLaneAgreesWithTheGeneralPath) {
  std::mt19937_64 random(3);
  const auto decimal = [&] {
    return fmt::format("{:.{}f}", static_cast<double>(random() % 100'000'000) / 1024, random() % 8);
  };
  for (int trial = 0; trial < 200; ++trial) {
    std::string text = "r,p,w\n";
    for (int job = 0; job < 20; ++job) text += fmt::format("{},{},{}\n", decimal(), decimal(), decimal());
    ASSERT_EQ(listed(jobs_in(text)), listed(jobs_in(text, {.processing = "p + 0"})));
  }
}

TEST(Grid, EveryBoundThatIsReportedAllowsForRounding) {
  std::string table = "r,p\n";
  for (int pair = 0; pair < 20'000; ++pair)
    table += fmt::format("{0}0000000,1\n{0}0000000.50000004,1\n", 2 * pair + 2);
  const Jobs jobs = jobs_in(table);
  ASSERT_TRUE(jobs.grid().rounded);
  double reported = 0;
  const auto note = [&](const Progress& progress) { reported = std::max(reported, progress.lower_bound); };
  const Result result = solve(jobs, {.on_progress = note, .certify = true});
  const double certified = verify_certificate(jobs, result.certificate.value()).bound.to_double();
  compare(jobs, {.solve = {.on_progress = note}, .built_in_policies = {"fifo"}});
  for (const double bound : {reported, certified}) {
    EXPECT_LE(bound, 49'999.9992);
    EXPECT_GT(bound, 49'999);
  }
}

}  // namespace
}  // namespace flowtime::test
