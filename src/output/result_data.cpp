// Results, jobs and verdicts for other programs to read. O(n), with no allocation per job.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ostream>

#include "output/figures.hpp"
#include "output/formats.hpp"
#include "output/sink.hpp"

namespace flowtime {
namespace {

void write_instant(Sink& sink, const Number& instant, bool as_date) {
  if (as_date) {
    sink.date_time(instant);
  } else {
    sink << instant;
  }
}

// JSON has no infinity.
std::string norm_json(double norm) { return std::isinf(norm) ? "\"inf\"" : fmt::format("{}", norm); }

void write_jobs_json(Sink& sink, const Result& result) {
  const Grid& grid = result.jobs.grid();
  sink << " \"jobs\": ";
  std::size_t index = 0;
  sink.json_array(result.jobs.all(), [&](const Job& job) {
    const Time completion = result.completions[index];
    (sink << "{\"id\": ").json_string(result.jobs.id(index++))
        << ", \"release\": " << grid.instant(job.release)
        << ", \"processing\": " << grid.duration(job.processing)
        << ", \"weight\": " << grid.weight(job.weight) << ", \"completion\": " << grid.instant(completion)
        << ", \"flow\": " << grid.duration(completion - job.release) << "}";
  });
}

void write_schedule_json(Sink& sink, const Result& result) {
  const Grid& grid = result.jobs.grid();
  sink << ",\n \"schedule\": ";
  sink.json_array(result.schedule, [&](const Piece& piece) {
    (sink << "{\"job\": ").json_string(result.jobs.id(piece.job))
        << ", \"start\": " << grid.instant(piece.start) << ", \"end\": " << grid.instant(piece.end) << "}";
  });
}

}  // namespace

void write_summary_json(Sink& sink, const Result& result) {
  const Jobs& jobs = result.jobs;
  sink << fmt::format("\"format_version\": {}, \"algorithm\": \"{}\", \"norm\": {},\n", json_format_version,
                      to_string(result.algorithm), norm_json(result.norm))
       << fmt::format(" \"status\": \"{}\", \"stop_reason\": \"{}\",\n", to_string(result.status),
                      to_string(result.stop_reason))
       << " \"objective\": " << result.objective << ", \"lower_bound\": " << result.lower_bound
       << fmt::format(", \"gap\": {}, \"rounded\": {},\n", result.gap, jobs.grid().rounded)
       << fmt::format(" \"job_count\": {}, \"skipped_rows\": {}", jobs.size(), jobs.source().skipped_rows);
}

void write_result_json(Sink& sink, const Result& result) {
  sink << "{";
  write_summary_json(sink, result);
  sink << fmt::format(", \"seconds\": {:.6f}, \"date_times\": {},\n", result.seconds,
                      result.jobs.grid().date_times);
  if (result.algorithm == Algorithm::bgk || result.algorithm == Algorithm::bgk_exact) {
    sink << " \"guarantee\": " << (result.guarantee ? fmt::format("{}", *result.guarantee) : "null")
         << ", \"cut_cost\": " << (result.cut_cost ? result.cut_cost->to_string() : "null") << ",\n";
  }
  write_jobs_json(sink, result);
  write_schedule_json(sink, result);
  sink << "}\n";
}

void write_result_csv(Sink& sink, const Result& result) {
  const Grid& grid = result.jobs.grid();
  const Schedule& schedule = result.schedule;
  const bool dates =
      !schedule.empty() && has_date(grid, schedule.front().start) && has_date(grid, schedule.back().end);
  sink << "job,start,end\n";
  for (const Piece& piece : schedule) {
    sink.csv_cell(result.jobs.id(piece.job)) << ",";
    write_instant(sink, grid.instant(piece.start), dates);
    sink << ",";
    write_instant(sink, grid.instant(piece.end), dates);
    sink << "\n";
  }
}

void write_jobs_csv(Sink& sink, const Jobs& jobs) {
  const Grid& grid = jobs.grid();
  const bool dates = std::all_of(jobs.all().begin(), jobs.all().end(),
                                 [&](const Job& job) { return has_date(grid, job.release); });
  sink << "id,release,processing,weight\n";
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    const Job& job = jobs[index];
    sink.csv_cell(jobs.id(index)) << ",";
    write_instant(sink, grid.instant(job.release), dates);
    sink << "," << grid.duration(job.processing) << "," << grid.weight(job.weight) << "\n";
  }
}

void write_verdict(std::ostream& out, const Jobs& jobs, const Verdict& verdict, double norm, Format format) {
  Sink sink(out);
  if (format == Format::json) {
    sink << fmt::format(
        R"({{"format_version": {}, "valid": {}, "norm": {}, "job_count": {}, "rounded": {}, )",
        json_format_version, verdict.valid, norm_json(norm), jobs.size(), jobs.grid().rounded);
    if (verdict.valid) {
      sink << "\"objective\": " << verdict.objective << "}\n";
    } else {
      (sink << "\"violation\": ").json_string(verdict.violation) << "}\n";
    }
  } else if (verdict.valid) {
    sink << "valid schedule of " << counted(jobs.size(), "job") << "\nobjective  "
         << cost_text(verdict.objective) << "\n";
  } else {
    sink << "invalid schedule: " << verdict.violation << "\n";
  }
  sink.flush();
}

}  // namespace flowtime
