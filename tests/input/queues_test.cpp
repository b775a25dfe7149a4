// Pages of JSON, and the sources' rarer records.
#include <fmt/format.h>

#include "input/archives.hpp"
#include "input/reading.hpp"

namespace flowtime::test {
namespace {

TEST(Pages, AreJoinedUnlessTheyAreJobsThemselves) {
  EXPECT_EQ(outcome(R"({"n": 0, "jobs": []} {"n": 1, "jobs": [{"p": 1}]} {"jobs": [{"p": 2}]})"),
            "1:0:1:1 2:0:2:1");
  EXPECT_EQ(outcome(R"({"items": [{"x": 1}], "runs": [{"p": 4}]})"), "1:0:4:1");
  const char* const builds = R"([{"p": 9, "jobs": [{"p": 1}, {"p": 2}]}, {"p": 8, "jobs": [{"p": 3}]}])";
  EXPECT_EQ(outcome(builds), "1:0:9:1 2:0:8:1");
  EXPECT_EQ(outcome(builds, {.sheet = "jobs"}), "1:0:1:1 2:0:2:1 3:0:3:1");
}

TEST(Queues, ARunnersLabelsAreItsPartition) {
  const auto job = [](int id, std::string_view labels) {
    return fmt::format(R"({{"id": {}, "conclusion": "success", "runner_name": "r", "labels": [{}],
        "created_at": "2025-01-01T00:00:00Z", "started_at": "2025-01-01T00:00:05Z",
        "completed_at": "2025-01-01T00:01:05Z"}})",
                       id, labels);
  };
  const Jobs jobs = jobs_in(fmt::format("[{}, {}, {}, {}]", job(3, R"("x64", "linux")"), job(2, R"("mac")"),
                                        job(2, R"("mac")"), job(1, R"("linux", "x64")")),
                            {.cluster = "auto", .partition = "labels"});
  EXPECT_EQ(jobs.source().pools.names, (std::vector<std::string>{"linux/x64", "mac"}));
  EXPECT_EQ(jobs.source().pool_sizes, (std::vector<std::int64_t>{2, 1}));
}

TEST(Queues, AKubernetesJobThatFailedEndsWithItsCondition) {
  EXPECT_EQ(outcome(R"({"items": [{"metadata": {"name": "a", "creationTimestamp": "1970-01-05T00:00:00Z"},
      "spec": {"parallelism": 1}, "status": {"startTime": "1970-01-05T00:00:10Z", "conditions": [
      {"type": "Failed", "status": "True", "lastTransitionTime": "1970-01-05T00:01:00Z"}]}}]})"),
            "a:345600:50:1");
}

TEST(Slurm, ItsJobcompLogIsReadAndItsQueueIsNamed) {
  const Jobs jobs = jobs_in(
      "JobId=7 UserId=ann(1000) GroupId=g(1) Name=a Partition=x JobState=COMPLETED Partition=main "
      "TimeLimit=2 "
      "StartTime=2025-01-01T00:00:10 EndTime=2025-01-01T00:01:00 NodeList=n1 NodeCnt=1 ProcCnt=4 WorkDir=/ "
      "Tres=cpu=4 Account=lab QOS=normal SubmitTime=2025-01-01T00:00:00\n",
      {.cluster = "4"});
  const Source& source = jobs.source();
  EXPECT_EQ(listed(jobs), "7:1735689600:50:1");
  EXPECT_EQ(source.users[0] + source.partitions[0] + source.accounts[0] + source.qos[0], "annmainlabnormal");
  EXPECT_TRUE(source.estimates[0] == Time{120} && jobs.processors(0) == 4 && source.nodes[0] == 1);
  EXPECT_TRUE(refused("JOBID PARTITION NAME USER ST TIME NODES NODELIST(REASON)\n7 main a ann R 1:02 1 n1\n",
                      "squeue's output"));
}

TEST(Slurm, AResizedJobRunsOnceAtEachSize) {
  const Jobs jobs = jobs_in(
      "JobID|Submit|Start|End|Elapsed|State\n3|100|103|114|11|RESIZING\n3|114|103|120|17|RESIZING\n"
      "3|120|103|150|47|COMPLETED\n");
  EXPECT_EQ(listed(jobs), "3:100:11:1 3#2:114:6:1 3#3:120:30:1");
  EXPECT_EQ(jobs.source().recorded_wait, (std::vector<double>{3, 0, 0}));
}

TEST(Slurm, AResizedJobIsKnownWithoutItsState) {
  EXPECT_EQ(
      listed(jobs_in("JobID|Submit|Start|End|Elapsed\n2|90|95|99|4\n3|100|103|114|11\n3|114|103|120|17\n"
                     "3|120|103|150|47\n4|121|150|160|10\n")),
      "2:90:4:1 3:100:11:1 3#2:114:6:1 3#3:120:30:1 4:121:10:1");
}

TEST(Slurm, SuspendedTimeIsLeftOutUnderAnySpellingOfTheId) {
  EXPECT_EQ(listed(jobs_in("Job Id|Submit|Start|End|Suspended\n1|100|100|400|00:01:00\n")), "1:100:240:1");
}

TEST(Pbs, TorquesGpusAreInItsNodeRequest) {
  const Jobs jobs = jobs_in(
      "05/13/2024 16:28:27;E;1.h;user=ann ctime=100 start=110 end=150 "
      "Resource_List.nodes=2:ppn=8:gpus=3+1:ppn=2\n",
      {.processors = "gpus", .cluster = "8"});
  EXPECT_TRUE(jobs.processors(0) == 6 && jobs.source().users[0] == "ann");
}

TEST(Clocks, KibanasDates) { EXPECT_EQ(outcome("r,p\n\"Jan  2, 1970 @ 00:00:01.5\",1\n"), "1:86401.5:1:1"); }

TEST(OtherFiles, AreNamedInTheRefusal) {
  using namespace std::string_view_literals;
  EXPECT_TRUE(refused("ARROW1\0\0\xFF\xFF"sv, "Feather"));
  std::string locked = zipped({{"jobs.csv", "r,p\n0,1\n"}});
  locked[locked.find("PK\x01\x02") + 8] |= 1;
  EXPECT_TRUE(refused(locked, "encrypted"));
}

}  // namespace
}  // namespace flowtime::test
