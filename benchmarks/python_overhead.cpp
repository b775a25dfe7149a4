// The C++ side of python_overhead.py. Reads (release, processing, weight) as raw int64 from standard input,
// and prints the objective, the seconds that making Jobs took, and the seconds that solve() took.
#include <fmt/format.h>

#include <chrono>
#include <cstdio>

#include "flowtime/solve.hpp"

int main() {
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;
  std::vector<flowtime::Job> rows;
  for (flowtime::Job job; std::fread(&job, sizeof job, 1, stdin) == 1;) rows.push_back(job);

  const auto start = Clock::now();
  const flowtime::Jobs jobs(rows);
  const auto made = Clock::now();
  const flowtime::Result result = flowtime::solve(jobs, {.time_limit = 0});
  const auto solved = Clock::now();
  fmt::print("{} {} {}\n", result.objective.to_string(), Seconds(made - start).count(),
             Seconds(solved - made).count());
}
