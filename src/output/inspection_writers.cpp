#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "input/inspect.hpp"
#include "model/text.hpp"
#include "output/figures.hpp"
#include "output/formats.hpp"
#include "output/sink.hpp"
#include "output/text_table.hpp"

namespace flowtime {
namespace {

constexpr std::size_t jobs_shown = 5;

std::string fact(std::string_view name, std::string_view value) {
  return value.empty() ? "" : wrapped(value, fmt::format("{:<13} ", name));
}

std::string format_fact(const Inspection& seen) {
  std::string text = seen.format;
  if (!seen.encoding.empty()) text += ", " + seen.encoding;
  if (seen.gzipped) text += ", gzipped";
  if (seen.header_line > 0) text += fmt::format(", header on line {}", seen.header_line);
  return fact("format", text);
}

std::string first_jobs(const Jobs& jobs) {
  const Grid& grid = jobs.grid();
  TextTable table("lrrr");
  table.add({"first jobs", "release", "processing", "weight"});
  for (std::size_t job = 0; job < std::min(jobs.size(), jobs_shown); ++job) {
    table.add({label(jobs.id(job)), brief_instant(grid, jobs[job].release),
               brief(grid.duration(jobs[job].processing)), brief(grid.weight(jobs[job].weight))});
  }
  return table.to_string();
}

std::string inspection_text(const Inspection& seen) {
  const Source& source = seen.jobs.source();
  std::string text = jobs_headline(seen.jobs) + "\n\n" + format_fact(seen);
  text += fact("columns", fmt::format("{}", fmt::join(seen.columns, ", ")));
  for (const Inspection::Role& role : seen.roles) {
    text += fact(role.role, role.unit.empty() ? role.source : fmt::format("{} ({})", role.source, role.unit));
  }
  text += fact("time unit", seen.time_unit);
  for (const Inspection::Skipped& skipped : seen.skipped) {
    text += fact("skipped", fmt::format("{} {}, first on line {}", fmt::group_digits(skipped.rows),
                                        skipped.reason, skipped.first_line));
  }
  if (source.machines > 0)
    text += fact("pooled", counted(static_cast<std::size_t>(source.machines), "processor"));
  if (source.speed != 1) text += fact("speed", figure(source.speed));
  if (seen.jobs.grid().rounded) text += fact("rounded", "yes: some input did not fit the integer grid");
  text += fact("load", seen.load ? figure(*seen.load, 4) : "none: all jobs are released together");
  text += fact("busy periods", fmt::format("{}; the largest has {}", fmt::group_digits(seen.busy_periods),
                                           counted(seen.largest_busy_period, "job")));
  return text + "\n" + first_jobs(seen.jobs);
}

void write_inspection_json(Sink& sink, const Inspection& seen) {
  const Source& source = seen.jobs.source();
  const auto write_text = [&](const std::string& text) { sink.json_string(text); };
  (sink << fmt::format("{{\"format_version\": {}, \"format\": ", json_format_version))
      .json_string(seen.format);
  (sink << ", \"encoding\": ").json_string(seen.encoding);
  (sink << ", \"time_unit\": ").json_string(seen.time_unit)
      << fmt::format(",\n \"gzipped\": {}, \"header_line\": {}, \"date_times\": {}, \"rounded\": {},\n",
                     seen.gzipped, seen.header_line, seen.jobs.grid().date_times, seen.jobs.grid().rounded)
      << fmt::format(" \"job_count\": {}, \"skipped_rows\": {}, \"machines\": {}, \"speed\": {},\n",
                     seen.jobs.size(), source.skipped_rows, source.machines, source.speed)
      << fmt::format(" \"load\": {}, \"busy_periods\": {}, \"largest_busy_period\": {},\n \"columns\": ",
                     seen.load ? fmt::format("{}", *seen.load) : "null", seen.busy_periods,
                     seen.largest_busy_period);
  sink.json_array(seen.columns, write_text) << ",\n \"roles\": ";
  sink.json_array(seen.roles, [&](const Inspection::Role& role) {
    (sink << "{\"role\": ").json_string(role.role);
    (sink << ", \"source\": ").json_string(role.source);
    (sink << ", \"unit\": ").json_string(role.unit) << "}";
  }) << ",\n \"skipped\": ";
  sink.json_array(seen.skipped, [&](const Inspection::Skipped& skipped) {
    (sink << "{\"reason\": ").json_string(skipped.reason)
        << fmt::format(R"(, "rows": {}, "first_line": {}}})", skipped.rows, skipped.first_line);
  }) << ",\n \"notes\": ";
  sink.json_array(source.notes, write_text) << "}\n";
}

}  // namespace

void write_inspection(std::ostream& out, const Inspection& inspection, Format format) {
  Sink sink(out);
  if (format == Format::json) {
    write_inspection_json(sink, inspection);
  } else if (format == Format::csv) {
    write_jobs_csv(sink, inspection.jobs);
  } else {
    sink << inspection_text(inspection);
  }
  sink.flush();
}

}  // namespace flowtime
