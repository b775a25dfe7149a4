#include <cmath>
#include <utility>

#include "input/read.hpp"
#include "input/reading.hpp"

namespace flowtime::test {
namespace {

TEST(Columns, DoubtIsAnError) {
  EXPECT_TRUE(refused("arrival,duration,runtime\n0,1,2\n", "choose one with --processing"));
  EXPECT_TRUE(refused("arrival,submit,length\n0,1,2\n", "choose one with --release"));
  EXPECT_TRUE(refused("timestamp,tokens\n0,1\n", "\"timestamp\", \"tokens\"; pass --processing"));
}

TEST(Columns, AssumptionsAreNoted) {
  const Jobs jobs = jobs_in("id,burst,priority\n7,1,2\n7,2,4\n7#2,3,1\n");
  EXPECT_EQ(listed(jobs), "7:0:1:1 7#3:0:2:1 7#2:0:3:1");
  EXPECT_TRUE(noted(jobs, "released at 0") && noted(jobs, "1/priority") && noted(jobs, "repeated id"));
}

TEST(Columns, UnitsComeOutRight) {
  EXPECT_EQ(outcome("arrival_s,duration_ms\n1,500\n2,250\n"), "1:1:0.5:1 2:2:0.25:1");
  EXPECT_EQ(outcome("ARRIVAL_S,DURATIONMS\n1,500\n"), "1:1:0.5:1");
  EXPECT_EQ(outcome("Arrival (min),Burst [s]\n1,30\n"), "1:60:30:1");
  EXPECT_EQ(outcome("arrival_ms,durationMs\n1,500\n2,2s\n"), "1:1:500:1 2:2:2000:1");
  EXPECT_EQ(outcome("arrival,duration\nmin,ms\n1,500\n"), "1:60:0.5:1");
  EXPECT_EQ(outcome("arrival (hh:mm),duration\n08:30,1h\n"), "1:30600:3600:1");
  EXPECT_EQ(outcome("submit,duration_ms\n1970-01-02,500\n"), "1:86400:0.5:1");
  EXPECT_EQ(outcome("arrival_s,a_ms,b_s\n1,500,2\n", {.processing = "a_ms + b_s"}), "1:1:2.5:1");
  EXPECT_EQ(outcome("arrival_s,a_ms\n1,500\n", {.processing = "a_ms/1000"}), "1:1:0.5:1");
  EXPECT_TRUE(refused("timestamp,duration_ms\n1700000000,500\n", "seconds since 1970"));
  EXPECT_TRUE(refused("timestamp,duration\n45730.375,500\n", "days since 1900"));
  EXPECT_TRUE(refused("arrival,duration\n45719.3333333333,4\n45719.375,2\n", "days since 1900"));
  EXPECT_EQ(outcome("submit_time,duration\n20240131235959.0,30.0\n20240201000001.0,5.0\n"),
            outcome("submit_time,duration\n20240131235959,30\n20240201000001,5\n"));
}

TEST(Columns, WeightsSpeedAndLoad) {
  const std::string table = "r,p,class\n0,2,LS\n10,8,be\n";
  EXPECT_EQ(outcome(table, {.weight = "class", .weights = "LS=10,BE=1/2"}), "1:0:2:10 2:10:8:0.5");
  EXPECT_TRUE(refused(table, "line 3, column \"class\": \"be\" has no weight",
                      {.weight = "class", .weights = "LS=1"}));
  EXPECT_EQ(outcome(table, {.weight = "stretch", .speed = "2"}), "1:0:1:1 2:10:4:0.25");
  EXPECT_EQ(outcome(table, {.load = 0.5}), "1:0:1:1 2:10:4:1");
  EXPECT_TRUE(noted(jobs_in(table, {.load = 0.5}), "--speed 2 "));
  EXPECT_TRUE(refused(table, "not positive", {.speed = "0"}));
}

TEST(Columns, KeepsWhatTheTraceRecorded) {
  const Jobs jobs =
      jobs_in("submit,start,end,gpus,team\n10,12,20,2,x\n11,20,24,4,y\n", {.machines = 4, .by = "team"});
  EXPECT_EQ(listed(jobs), "1:10:4:1 2:11:4:1");
  EXPECT_EQ(jobs.source().recorded_wait, (std::vector<double>{2, 9}));
  EXPECT_EQ(jobs.source().recorded_flow, (std::vector<double>{10, 13}));
  EXPECT_EQ(jobs.source().groups[1], "y");
  EXPECT_EQ(jobs.source().machines, 4);
}

TEST(Swf, PoolsTheCluster) {
  const std::string rows =
      "1 5 3 100 2 -1 -1 8 -1 -1 1 1 1 1 1 1 -1 -1\n2 6 -1 10 -1 -1 -1 4 -1 -1 1 1 1 1 1 1 -1 -1\n"
      "3 7 0 -1 1 -1 -1 1 -1 -1 1 1 1 1 1 1 -1 -1\n4 8 0 7 -1 -1 -1 -1 -1 -1 1 1 1 1 1 1 -1 -1\n";
  const Jobs jobs = jobs_in("; MaxProcs: 8\n" + rows, {.weight = "processors"});
  EXPECT_EQ(listed(jobs), "1:5:25:2 2:6:5:4");
  EXPECT_EQ(jobs.source().skipped_rows, 2U);
  EXPECT_EQ(jobs.source().recorded_flow[0], 103);
  EXPECT_TRUE(std::isnan(jobs.source().recorded_flow[1]));
  EXPECT_EQ(outcome(rows), "1:5:100:1 2:6:10:1 4:8:7:1");
  EXPECT_TRUE(refused(rows + "5 9 0 1", "line 5: 4 fields"));
}

TEST(Sacct, KeepsOnlyJobsThatRan) {
  const Jobs jobs = jobs_in(
      "JobID|JobName|Submit|Start|Elapsed|SubmitLine\n"
      "12_3|a|b|1970-01-01T00:00:05|1970-01-01T00:00:06|1-04:18:35|ls | wc\n"
      "12_3.batch|batch|1970-01-01T00:00:06|1970-01-01T00:00:06|1-04:18:35|\n"
      "12_[4-9]|c|1970-01-01T00:00:05|Unknown|00:00:00|\n"
      "13|\"d|1970-01-01T00:00:07|None|00:00:00|\n"
      "14|\"two\nlines\"|1970-01-01T00:00:08|1970-01-01T00:00:08|04:18.5|\n"
      "14|e|1970-01-01T00:00:09|1970-01-01T00:00:09|00:00:01|\n");
  EXPECT_EQ(listed(jobs), "12_3:5:101915:1 14:8:258.5:1 14#2:9:1:1");
  EXPECT_EQ(jobs.source().skipped_rows, 3U);
  EXPECT_TRUE(jobs.grid().date_times);
  EXPECT_TRUE(refused("JobID|JobName|AllocCPUS\n1|a|2\n", "Submit"));
  EXPECT_TRUE(refused("JobID|Submit|Elapsed\n16261988_12+|1970-01-01|1\n", "--parsable2"));
}

TEST(Memory, ColumnsFollowTheRulesOfFiles) {
  EXPECT_EQ(listed(make_jobs(std::vector{0.1, -0.3}, std::vector{0.2, 1e-5})),
            "1:0.1:0.2:1 2:-0.3:0.00001:1");
  EXPECT_THROW(make_jobs(std::vector{0.0}, std::vector{std::nan("")}), InputError);
  EXPECT_THROW(make_jobs(std::vector{0.0}, std::vector{1.0, 2.0}), InputError);
  EXPECT_EQ(make_jobs({}, {}).size(), 0U);
  const std::vector<std::int64_t> counts{1'500'000'000, 4'000'000'000};
  const std::vector<std::int64_t> tokens{3, 5};
  const std::vector<MemoryColumn> columns{{"arrival", TimeCounts{counts, true}},
                                          {"tokens", std::span(tokens)}};
  EXPECT_EQ(listed(read_columns(columns, {.processing = "2*tokens"})), "1:1.5:6:1 2:4:10:1");
}

TEST(Memory, IntegersGiveTheSameJobsAndErrors) {
  const std::vector<std::int64_t> release{7, -2, 9};
  std::vector<std::int64_t> length{3, 0, 5};
  const std::vector<MemoryColumn> columns{{"release", std::span(release)},
                                          {"length", std::span(std::as_const(length))}};
  EXPECT_EQ(listed(read_columns(columns)), "1:7:3:1 2:-2:0:1 3:9:5:1");
  EXPECT_EQ(listed(read_columns(columns, {.first = 2})), "1:7:3:1 2:-2:0:1");
  length[2] = -5;
  EXPECT_THROW(read_columns(columns), InputError);
}

}  // namespace
}  // namespace flowtime::test
