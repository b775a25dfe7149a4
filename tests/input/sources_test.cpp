// Each source beyond its file in samples/, and the rules that all share.
#include <fmt/format.h>

#include "input/archives.hpp"
#include "input/reading.hpp"

namespace flowtime::test {
namespace {

// "id:length:processors:estimate:wait" for each job.
std::string on_cluster(std::string_view text, ReadOptions options = {}) {
  options.cluster = std::string("5000");
  const Jobs jobs = jobs_in(text, options);
  const Source& source = jobs.source();
  std::string list;
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    const Time estimate = source.estimates.empty() ? Time{0} : source.estimates[job];
    list += fmt::format("{}{}:{}:{}:{}:{}", job == 0 ? "" : " ", jobs.id(job),
                        jobs.grid().duration(jobs[job].processing).to_string(), jobs.processors(job),
                        jobs.grid().duration(estimate).to_string(),
                        source.recorded_wait.empty() ? -1 : source.recorded_wait[job]);
  }
  return list;
}

TEST(Slurm, NewJsonLayout) {
  const auto job = [](int id, std::string_view state, int start, bool infinite) {
    return fmt::format(
        R"({{"job_id": {}, "array": {{"job_id": 0}}, "name": "x", "priority": {{"number": 5}}, "state": {{"current": ["{}", "REQUEUED"]}},
      "steps": [{{"time": {{"elapsed": 9}}}}], "time": {{"elapsed": {}, "submission": 1700000000, "start": {}, "end": 0,
      "limit": {{"set": true, "infinite": {}, "number": {}}}}}, "tres": {{"allocated": [{{"type": "cpu", "name": "", "count": 8}},
      {{"type": "gres", "name": "gpu", "count": {}}}]}}}})",
        id, state, start == 0 ? 0 : 60, start, infinite, infinite ? 0 : 2, id);
  };
  const std::string log = fmt::format(R"({{"jobs": [{}, {}, {}]}})", job(1, "RUNNING", 1700000005, false),
                                      job(2, "PENDING", 0, false), job(3, "TIMEOUT", 1700000007, true));
  EXPECT_EQ(on_cluster(log), "1:60:8:120:5 3:60:8:0:7");
  EXPECT_EQ(on_cluster(log, {.processors = "gres/gpu", .where = {"state=timeout"}}), "3:60:3:0:7");
  EXPECT_EQ(jobs_in(log).source().recorded_flow, (std::vector<double>{65, 67}));
}

TEST(Slurm, ResourcesStatesAndTheJobTable) {
  const char* const log =
      "JobID|Submit|Start|Elapsed|State|NNodes|AllocTRES\n1|5|5|9|CANCELLED by "
      "7|1|cpu=1.50K,gres/gpu:a=1,gres/gpu:b=2\n2|5|6|9|FAILED|1|cpu=2,gres/gpu=4,gres/gpu:a=4,gres/"
      "gpumem=9G\n3|5|6|9|FAILED|1|cpu=2\n";
  EXPECT_EQ(on_cluster(log, {.where = {"State=CANCELLED"}}), "1:9:1536:0:0");
  EXPECT_EQ(on_cluster(log, {.processors = "gres/gpu", .where = {"gres/gpu>0"}}), "1:9:3:0:0 2:9:4:0:1");
  EXPECT_EQ(on_cluster("id_job,cpus_req,tres_alloc,timelimit,time_submit,time_start,time_end,time_"
                       "suspended\n7,1,\"1=16,2=9\",4294967295,100,110,150,10\n8,2,,3,100,120,0,0\n"),
            "7:30:16:0:10 8:30:2:180:20");
}

TEST(Slurm, OverlappingDumpsKeepTheLaterWordAndTrueReruns) {
  const std::string head = "JobID|Submit|Start|End|Elapsed\n";
  EXPECT_EQ(on_cluster(head + "1|10|10|Unknown|5\n2|10|11|13|2\n" + head + "1|10|10|30|20\n2|14|14|16|2\n"),
            "2:2:1:0:1 1:20:1:0:0 2#2:2:1:0:0");
}

TEST(Slurm, AResourceThatWasCutOffIsNotZero) {
  EXPECT_TRUE(refused("JobID|Submit|Elapsed|AllocTRES\n1|5|9|billing=1+\n", "empty",
                      {.machines = 4, .processors = "gres/gpu"}));
}

TEST(Slurm, StepsOnlyInItsOwnOutput) {
  EXPECT_EQ(outcome("JobID,Submit,Start,End,Elapsed\n7,1,2,9,7\n7.batch,2,2,9,7\n7,3,3,5,2\n7.1,5,5,9,4\n"),
            "7:1:7:1");
  EXPECT_EQ(outcome("job_id,submit,start,end\n7,1,2,9\n7.1,5,5,9\n"), "7:1:7:1 7.1:5:4:1");
}

TEST(Pbs, TorqueArraysAndUnfinishedJobs) {
  const auto record = [](std::string_view rest) { return fmt::format("05/13/2024 16:28:27;{}\n", rest); };
  const std::string times = " ctime=100 start=110 end=150";
  const std::string log =
      record("Q;1.h;queue=a") + record("S;2.h;start=9") + record("E;3[].h;" + times) +
      record("E;3[1].h;Resource_List.ncpus=1 Resource_List.nodes=2:ppn=8 Resource_List.walltime=01:00:00" +
             times) +
      record("E;4.h;exec_host=a/0-3,6+b/1 resources_used.walltime=00:00:30" + times) +
      record("E;5.h;ctime=100 start=0 end=150");
  EXPECT_EQ(on_cluster(log), "3[1].h:40:16:3600:10 4.h:30:6:0:10");
  EXPECT_TRUE(noted(jobs_in(log), "never started: 2") && noted(jobs_in(log), "no end record: 1"));
  EXPECT_TRUE(refused(log + record("E;6.h;ctime=100 start=110 en"), "truncated"));
}

TEST(Lsf, ListsMoveTheFieldsAfterThem) {
  std::string record =
      R"("JOB_FINISH" "10.1" 150 7 1 0 2 100 0 0 110 "u" "q" "a ""b"" c" "" "" "" "" "" "" "" "" 1 "asked" 2 "4*a" "b" 64)";
  for (int field = 1; field <= 52; ++field) record += field == 29 ? " 3" : " 0";
  EXPECT_EQ(on_cluster(record + R"( 1 "k" "v" 1 "a" 0 0 0 0 600 4194304)"), "7[3]:40:5:600:10");
  EXPECT_TRUE(refused(record.substr(0, 100), "truncated"));
}

TEST(Lsf, BjobsAcrossNewYear) {
  const char* const log =
      "JOBID|STAT|SUBMIT_TIME|START_TIME|FINISH_TIME|RUN_TIME|SLOTS|NREQ_SLOT|RUNTIMELIMIT\n1|DONE|Dec 31 "
      "23:58|Jan  1 00:01|Jan  1 00:02 L|60 second(s)|-|4|2.0/host\n"
      "2|PEND|Jan  1 00:03|-|-|0 second(s)|-|1|-\n3|RUN|Jan  1 00:03|Jan  1 00:03|Jan  2 00:03 E|5 "
      "second(s)|2|2|-\n";
  EXPECT_EQ(on_cluster(log), "1:60:4:120:180 3:5:2:0:0");
  EXPECT_EQ(jobs_in(log)[1].release, Time{300});
  EXPECT_EQ(jobs_in(log).source().recorded_flow[1], 5);
}

TEST(GridEngine, MillisecondsTasksAndLimits) {
  const auto record = [](std::string_view times, std::string_view category) {
    return fmt::format("q:h:g:u:n:7:a:0:{}:0:0:2.5{}:p:d:smp:4:2:0:0:0:{}:0.0:NONE:0:0\n", times,
                       fmt::format("{::>17}", ""), category);
  };
  EXPECT_EQ(on_cluster(record("1700000000000:1700000001500:1700000004000", "-l h_rt=600") +
                       record("0:1700000001:1700000004", "x") + record("1700000000:0:0", "x") +
                       record("1700000000:1700000003:1700000005", "-l h_rt=1:00:00,mem=1G")),
            "7.2:2.5:4:600:1.5 7.2#2:2.5:4:3600:3");
}

TEST(HtCondor, CodesMayHaveBeenSavedAsDecimals) {
  const auto with = [](const std::string& point) {
    return on_cluster(R"([{"QDate": 100, "RemoteWallClockTime": 10, "RequestCpus": 1, "MaxHosts": 3, )"
                      R"("JobStatus": 4, "ClusterId": 7)" +
                      point + R"(, "ProcId": 1)" + point + R"(, "JobUniverse": 11)" + point + "}]");
  };
  EXPECT_TRUE(with("").starts_with("7.1:10:3:")) << with("");
  EXPECT_EQ(with(".0"), with(""));
}

TEST(HtCondor, KeysComeAndGo) {
  EXPECT_EQ(
      on_cluster(
          R"json([{"ClusterId": 1, "ProcId": 0, "QDate": 100, "JobStatus": 1, "RemoteWallClockTime": 0.0, "RequestCpus": 1},
      {"ClusterId": 2, "ProcId": 5, "QDate": 100, "JobStatus": 2, "RemoteWallClockTime": 10.0, "JobStartDate": 110, "JobCurrentStartDate": 130, "ServerTime": 135,
       "RequestCpus": "\/Expr(x)\/", "CpusProvisioned": 3}])json"),
      "2.5:15:3:0:10");
}

TEST(Batsim, SequencesWalltimesAndOtherProfiles) {
  const auto workload = [](std::string_view profile) {
    return fmt::format(
        R"({{"profiles": {{"a": {{"type": "delay", "delay": 2.5}}, "s": {{"repeat": 2, "seq": ["a", "a"]}}, "loop": {{"seq": ["loop"]}}, "cpu": {{"cpu": 1e6}}}}, "nb_res": 9,
      "jobs": [{{"id": 1, "subtime": 0, "res": 2, "profile": "{}", "walltime": -1}}, {{"id": 2, "subtime": 0, "res": 1, "profile": "s", "walltime": 4}}]}})",
        profile);
  };
  EXPECT_EQ(on_cluster(workload("s")), "1:10:2:0:-1 2:4:1:4:-1");
  EXPECT_EQ(jobs_in(workload("a"), {.cluster = "auto"}).cluster(), 9);
  EXPECT_TRUE(refused(workload("cpu"), "not a delay") && refused(workload("loop"), "not a delay"));
}

TEST(Nextflow, RawNumbersAreMilliseconds) {
  EXPECT_EQ(
      on_cluster(
          "task_id\thash\tstatus\tsubmit\tduration\trealtime\tcpus\ttime\n1\ta/"
          "1\tCOMPLETED\t1700000000000\t4000\t1500\t2\t60000\n2\ta/2\tABORTED\t1700000000000\t-\t-\t2\t-\n"),
      "1:1.5:2:60:2.5");
}

TEST(Philly, GapsAndRunningAttempts) {
  EXPECT_EQ(
      on_cluster(
          R"([{"jobid": "a", "submitted_time": "2017-10-01 00:00:00", "attempts": [{"start_time": "2017-10-01 00:00:05", "end_time": "2017-10-01 00:00:10", "detail": []},
      {"start_time": "None", "end_time": null}, {"start_time": "2017-10-01 00:00:50", "end_time": "2017-10-01 00:01:00", "detail": [{"gpus": ["0", "1"]}, {"gpus": ["0"]}]}]},
      {"jobid": "b", "submitted_time": "2017-10-01 00:00:00", "attempts": [{"start_time": "2017-10-01 00:00:20", "end_time": null, "detail": [{"gpus": ["0"]}]}]}])"),
      "a:15:3:0:5 b:40:1:0:20");
}

TEST(Vllm, TotalsAreNoJob) {
  const std::string totals = R"({"backend": "vllm", "num_prompts": 2, "completed": 1, "duration": 9)";
  const std::string detailed =
      totals +
      R"(, "input_lens": [3, 4], "output_lens": [1, 0], "start_times": [7.5, 8], "errors": ["", "timeout"]})";
  EXPECT_TRUE(refused(totals + "}", "--save-detailed"));
  EXPECT_TRUE(refused(detailed, "input_lens + 10*output_lens"));
  EXPECT_EQ(outcome(detailed, {.processing = "input_lens"}), "1:7.5:3:1");
}

TEST(Swf, MaxNodesServesOnlyTheCluster) {
  const char* const log = "; MaxNodes: 8\n1 0 0 16 2 -1 -1 2 -1 -1 1 1 1 1 1 1 -1 -1\n";
  EXPECT_TRUE(outcome(log) == "1:0:16:1" && noted(jobs_in(log), "MaxNodes"));
  EXPECT_EQ(jobs_in(log, {.cluster = "auto"}).cluster(), 8);
}

TEST(PlainTables, JobsThatNeverRanAreSkipped) {
  const std::string table = "id,submit,start,end,runtime,state\na,1700000000,1700000001,1700000003,2,\n";
  for (const char* row : {",,,", "0,1700000009,1700000009,", "None,,0,", "0000-00-00 00:00:00,,0,",
                          "-1,-1,-1,", ",,5,Pending", "1700000005,1700000005,0,CANCELLED"}) {
    const Jobs jobs = jobs_in(table + "b,1700000000," + row + "\n");
    EXPECT_TRUE(jobs.size() == 1 && noted(jobs, "never started: 1")) << row;
  }
  EXPECT_EQ(jobs_in(table + "b,1700000000,,,5,\n").size(), 2U);
  EXPECT_EQ(outcome("submit,wait,runtime\n0,-1,0\n1,,4\n2,,\n"), "1:0:0:1 2:1:4:1");
  EXPECT_EQ(outcome("submit,start,end\n0,0,4\n1,0,9\n"), "1:0:4:1");
  EXPECT_TRUE(refused(table + "b,1700000000,1700000001,,,\n", "the cell is empty"));
  EXPECT_EQ(on_cluster(table + "b,1700000000,1700000002,,,running\n"), "a:2:1:0:1 b:1:1:0:2");
}

TEST(PlainTables, TotalsCoverPooledAndSkippedRows) {
  const char* const table = "id,r,p,cpus\na,0,4,2\nb,1,6,4\nc,2,5,1\nTotal,3,15,7\n";
  EXPECT_EQ(outcome(table, {.machines = 2}), "a:0:4:1 b:1:12:1 c:2:2.5:1");
  EXPECT_EQ(outcome(table, {.where = {"id!=b"}}), "a:0:4:1 c:2:5:1");
  EXPECT_EQ(outcome(table, {.where = {"cpus>2"}}), "b:1:6:1");
  EXPECT_TRUE(refused(table, "no jobs are left", {.where = {"cpus>4"}}));
}

TEST(Slurm, ResavedTimesAreReadExactly) {
  EXPECT_EQ(outcome("id_job;time_submit;time_start;time_end\n"
                    "1;1\u00A0715\u00A0618\u00A0000;1\u00A0715\u00A0618\u00A0500;1715618960\n"),
            "1:1715618000:460:1");
  EXPECT_EQ(outcome("JobID|Submit|Start|End|NCPUS\n1|45667.3333333333|45667.3333333333|45667.3402777778|1\n"),
            "1:3945657600:600:1");
}

TEST(PlainTables, LengthsFromTheClocksFollowAFormulaForTheRelease) {
  EXPECT_EQ(outcome("id,submit,start,end\na,1000,2000,7000\nb,3000,7000,9000\n", {.release = "submit/1000"}),
            "a:1:5:1 b:3:2:1");
}

TEST(PlainTables, DatesThatASpreadsheetTookForNumbers) {
  const std::string clean = outcome("id,submit,p\na,20240131235959,5\nb,20240201000009,5\n");
  EXPECT_EQ(outcome("id;submit;p\na;20,240,131,235,959;5\nb;20,240,201,000,009;5\n"), clean);
  EXPECT_EQ(outcome("id,submit,p\na,2.0240131235959e13,5\nb,2.0240201000009e13,5\n"), clean);
  EXPECT_TRUE(refused("id,submit,p\na,2.02401E+13,5\nb,2.02402E+13,5\n", "lost its last digits"));

  EXPECT_TRUE(refused("id,submit,p\na,45542,5\nb,45543,5\n", "days since 1900", {.timezone = "UTC"}));

  const char* const clocks = "id,date,time,p\na,45000,12:00:00,5\nb,45001,06:00:00,5\n";
  const char* const days = "id,date,time,p\na,45000,0.5,5\nb,45001,0.25,5\n";
  EXPECT_TRUE(refused(clocks, "date*86400 + time\"", {.release = "date + time"}));
  EXPECT_TRUE(refused(days, "date*86400 + time*86400", {.release = "date + time"}));
  for (const Jobs& jobs : {jobs_in(clocks, {.release = "date*86400 + time"}),
                           jobs_in(days, {.release = "date*86400 + time*86400"})})
    EXPECT_EQ(jobs.grid().duration(jobs[1].release - jobs[0].release).to_double(), 18 * 3600);
}

TEST(PlainTables, NoQuietDefaults) {
  for (const char* table :
       {"Arival,burst\n3,1\n", "request_ts,duration\n3,1\n", "x,duration\n2024-01-31,1\n",
        "x,duration\n1700000000,1\n", "time_in,duration\n3,1\n", "burst,completion\n3,3\n"}) {
    EXPECT_TRUE(refused(table, "--release 0")) << table;
    EXPECT_EQ(jobs_in(table, {.release = "0"}).size(), 1U);
  }
  EXPECT_EQ(outcome("due,duration\n2024-01-31,1\n"), "1:0:1:1");
  EXPECT_EQ(outcome("burst,completion,turnaround\n3,9,5\n"), "1:4:3:1");
  EXPECT_EQ(outcome("start,end\n3,9\n"), "1:3:6:1");
  EXPECT_TRUE(refused("p,plan_gpu\n1,4\n", "--processors \"plan_gpu\"", {.machines = 4}));
  EXPECT_THROW(with_cluster(jobs_in("p,plan_gpu\n1,4\n"), "4"), InputError);
  EXPECT_EQ(on_cluster("p,nodes,cpu_time_used\n1,4,9\n"), "1:1:4:0:-1");
  EXPECT_TRUE(noted(jobs_in("p,c\n1,a\n", {.weight = "c", .weights = "a=1,typo=2"}), "\"typo\""));
}

TEST(PlainTables, CoursesInOtherLanguages) {
  for (const std::string header :
       {"Proceso,Instante de llegada,Ráfaga de CPU", "Processo,Chegada,Execução",
        "Processus,Date de soumission,Temps CPU", "Prozess,Bereitzeit,Ausführungsdauer",
        "Processo,Arrivo,Esecuzione", "İşlem,Varış Zamanı,Çalışma Süresi",
        "Proses,Waktu Kedatangan,Lama Eksekusi"}) {
    EXPECT_EQ(outcome(header + "\nA,2,3\n"), "A:2:3:1") << header;
  }
}

TEST(Clocks, TheHourThatComesTwice) {
  const char* const log =
      "id,submit,start,end,elapsed\na,2024-10-27T02:50:00,2024-10-27T02:10:00,2024-10-27T02:20:00,600\nb,"
      "2024-10-27T01:00:00,2024-10-27T02:10:00,2024-10-27T02:20:00,4200\n";
  const Jobs jobs = jobs_in(log, {.timezone = "Europe/Berlin"});
  EXPECT_EQ(jobs.source().recorded_wait, (std::vector<double>{1200, 4200}));
  EXPECT_EQ(jobs.source().recorded_flow, (std::vector<double>{1800, 8400}));
  EXPECT_TRUE(noted(jobs_in(log), "--timezone"));
  EXPECT_TRUE(refused("r,p\n2024-03-31 02:30,1\n", "clocks went forward", {.timezone = "Europe/Berlin"}));
  EXPECT_TRUE(refused(log, "not in this system's database", {.timezone = "Europe/Nowhere"}));
  EXPECT_EQ(outcome("r,p\n2050-07-01 02:00,1\n2050-07-01T00:00:00Z,1\n1 Jul 2050 01:00 +0100,1\n",
                    {.timezone = "Europe/Berlin"}),
            "1:2540246400:1:1 2:2540246400:1:1 3:2540246400:1:1");
}

TEST(Clocks, ALaterCellSettlesTheYearsPlace) {
  EXPECT_EQ(outcome("r,p\n01/02/03,1\n99/01/01,1\n"), "1:981158400:1:1 2:915148800:1:1");
  EXPECT_EQ(outcome("r,p\n01/02/03,1\n01/13/03,1\n"), "1:1041465600:1:1 2:1042416000:1:1");
}

TEST(Json, LateKeysNanAndEndlessValues) {
  EXPECT_EQ(outcome(R"({"id": "a NaN", "p": 1, "x": [NaN, -Infinity, -1], "y": Infinity, "r": -2})"),
            "a NaN:-2:1:1");
  std::string many;
  for (int job = 0; job < 5000; ++job) many += fmt::format("{{\"p\": 1, \"note\": \"{:x>4000}\"}}\n", "");
  EXPECT_TRUE(
      refused(many + R"({"p": 1, "gpus": 2})", "\"gpus\", but the first ones have not", {.machines = 2}));
  std::string start = R"({"other": [{}, )";
  const auto endless = [&](std::span<char> out) {
    if (start.empty())
      start = fmt::format(
          "\"{:x>14}\",0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,", "");
    const std::size_t count = start.copy(out.data(), out.size());
    start.erase(0, count);
    return count;
  };
  try {
    input::read_jobs(input::Stream("f", endless), {.sheet = "jobs"});
    FAIL();
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(), "f: more JSON values without a job than the limit of 20000000");
  }
}

TEST(Zip, OneFileIsRead) {
  EXPECT_EQ(outcome(zipped({{"d/", ""}, {"d/jobs.csv", "r,p\n0,1\n"}, {"__MACOSX/._jobs.csv", "x"}})),
            "1:0:1:1");
}

TEST(Rounding, ErrorsThatAddUpAreReported) {
  std::string table = "r,p\n";
  for (int job = 0; job < 30'000; ++job) table += fmt::format("{},{}\n", job * 1e7 / 30'000, 1.0 / 15'000);
  EXPECT_TRUE(noted(jobs_in(table), "by about 5.0e-08"));
}

}  // namespace
}  // namespace flowtime::test
