#include "options.hpp"

#include <fmt/format.h>

#include <climits>

#include "flowtime/error.hpp"

namespace flowtime::cli {

Option jobs_operand() {
  return {"FILE", "",
          "The jobs: CSV or another text table, SWF, sacct output, JSON, JSON Lines or xlsx, gzipped or not. "
          "- is standard input"};
}

Option norm_option() {
  return {"--norm", "P", "The objective is (sum of (weight x flow)^P)^(1/P), for P >= 1 or inf. Default 1"};
}

Option output_option() { return {"--output", "FILE", "Write to this file, whole or not at all", {}, "-o"}; }

Option quiet_option() { return {"--quiet", "", "No notes, progress or timings on standard error", {}, "-q"}; }

Option format_option(std::vector<std::string_view> choices) {
  return {"--format", "NAME", "What to write. Default text, or from the extension of --output",
          std::move(choices)};
}

OptionGroup reading_options() {
  return {"Reading jobs",
          {{"--id", "COLUMN", "The jobs' names"},
           {"--release", "EXPR", "When a job arrives: a column, or arithmetic over columns"},
           {"--processing", "EXPR", "A job's length, such as \"ContextTokens + 10*GeneratedTokens\""},
           {"--weight", "EXPR",
            "A job's weight, such as processors, \"1/priority\" or 1. stretch is 1 / processing"},
           {"--weights", "LIST", "A weight for each value of the --weight column: LS=10,BE=1"},
           {"--speed", "S", "Divide lengths by S"},
           {"--load", "L", "Pick, and print, the speed that gives this load"},
           {"--machines", "M", "Pool a cluster of M processors into one machine"},
           {"--processors", "COLUMN", "How many of them each job uses"},
           {"--columns", "LIST", "Names for a file with no header: id,release,processing,_"},
           {"--skip-rows", "N", "Skip the first N lines"},
           {"--first", "N", "Keep the first N jobs"},
           {"--input-format", "NAME", "Override the detected format"},
           {"--sheet", "NAME", "The sheet of an xlsx file"},
           {"--date-order", "ORDER", "How to read 01/02/2024", {"dmy", "mdy"}},
           {"--decimal", "MARK", "How to read 1,234", {"point", "comma"}},
           {"--encoding", "NAME", "Override the detected text encoding"}}};
}

OptionGroup solving_options(std::vector<Option> first) {
  first.insert(first.end(),
               {norm_option(),
                {"--time-limit", "S",
                 "Wall seconds. Default 10, or none with --work-limit. 0 gives the first schedule and bound"},
                {"--work-limit", "N",
                 "Counted steps for each busy period: the same answer on every machine and thread count"},
                {"--gap", "G", "Stop once the gap is at most G (0.01 is 1%). Default 0"},
                {"--memory-limit", "MB", "The search narrows itself to stay below this"},
                {"--threads", "N", "How many threads. Default: every core that the process may use"},
                {"--initial", "SCHEDULE", "Start from this schedule, and never return a worse one"},
                {"--quantum", "T", "Round-robin's slice. Default: a quarter of the mean length"},
                {"--short-jobs",
                 "MODE",
                 "Whether bgk and bgk-exact set very short jobs aside",
                 {"auto", "set-aside", "keep"}}});
  return {"Solving", std::move(first)};
}

ReadOptions read_options(const Arguments& arguments) {
  ReadOptions options;
  options.id = arguments.text("--id");
  options.release = arguments.text("--release");
  options.processing = arguments.text("--processing");
  options.weight = arguments.text("--weight");
  options.weights = arguments.text("--weights");
  options.speed = arguments.text("--speed");
  options.load = arguments.number("--load");
  options.machines = arguments.count("--machines", INT64_MAX);
  options.processors = arguments.text("--processors");
  options.by = arguments.text("--by");
  options.columns = arguments.text("--columns");
  options.skip_rows = arguments.count("--skip-rows").value_or(0);
  options.first = arguments.count("--first");
  options.input_format = arguments.text("--input-format");
  options.sheet = arguments.text("--sheet");
  options.date_order = arguments.text("--date-order");
  options.decimal = arguments.text("--decimal");
  options.encoding = arguments.text("--encoding");
  return options;
}

SolveOptions solve_options(const Arguments& arguments) {
  SolveOptions options;
  options.algorithm = parse_algorithm(arguments.text("--algorithm", "auto"));
  options.norm = norm(arguments);
  options.time_limit = arguments.number("--time-limit");
  options.work_limit = arguments.count("--work-limit");
  options.gap = arguments.number("--gap").value_or(0);
  options.memory_limit = arguments.number("--memory-limit");
  options.threads = static_cast<unsigned>(arguments.count("--threads", UINT_MAX).value_or(0));
  options.quantum = arguments.number("--quantum");
  if (arguments.text("--short-jobs") == "set-aside") options.short_jobs = ShortJobs::set_aside;
  if (arguments.text("--short-jobs") == "keep") options.short_jobs = ShortJobs::keep;
  return options;
}

double norm(const Arguments& arguments) {
  const double value = arguments.number("--norm").value_or(1);
  if (value < 1) throw InputError(fmt::format("--norm must be at least 1, or inf, not {}", value));
  return value;
}

}  // namespace flowtime::cli
