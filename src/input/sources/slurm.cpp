// Slurm's accounting records: as sacct prints them, as sacct --json does, and as slurmdbd's job table holds
// them.
#include <fmt/format.h>

#include "input/sources/slurm_rows.hpp"

namespace flowtime::input {
namespace {

constexpr std::string_view slurm_only =
    "elapsedraw alloccpus alloctres reqtres jobidraw timelimitraw allocnodes nnodes nodelist";

bool has_sacct_id(Names names) {
  return std::any_of(names.begin(), names.end(),
                     [](const ColumnName& name) { return is_among("jobid jobidraw", name.written); });
}

bool is_slurm_database(Names names) {
  return has_columns(names, "idjob,timesubmit") || has_columns(names, "timesubmission,timestart,timeelapsed");
}

bool is_squeue(Names names) {
  return has_columns(names, "jobid,nodelistreason") && claimants(names, Role::processing).empty() &&
         claimants(names, Role::end).empty();
}

bool is_slurm(const TableHead& /*head*/, Names names) {
  if (is_squeue(names)) return true;
  if (is_slurm_database(names) || has_columns(names, "submit,elapsed,start jobid") ||
      has_columns(names, "jobid,submit,start,suspended"))
    return true;
  if (has_columns(names, "arrival arrivaltime release")) return false;
  if (has_columns(names, slurm_only) && has_columns(names, "jobidraw submit elapsed elapsedraw")) return true;
  return has_sacct_id(names) &&
         (has_columns(names, "elapsed exitcode alloccpus") || has_columns(names, "submit,start"));
}

// Without --noconvert, sacct writes 1536 as 1.50K.
std::string full_count(std::string_view text) {
  const double factor = text.ends_with('K') ? 1024 : text.ends_with('M') ? 1024 * 1024 : 0;
  const auto count =
      factor == 0 || text.size() > 12 ? std::nullopt : parse_decimal(text.substr(0, text.size() - 1));
  return count ? fmt::format("{:.0f}", static_cast<double>(count->approximate()) * factor)
               : std::string(text);
}

// From "cpu=4,gres/gpu=2", the job table's "1=4,2=4096", or JSON's list. A job that lacks a resource other
// than CPUs has 0 of it.
std::string tres_count(std::string_view tres, std::string_view resource) {
  const bool listed = tres.ends_with('\n');
  const bool cut_short = tres.ends_with('+');
  std::int64_t typed = 0;
  while (!tres.empty()) {
    std::string_view count = take_until(tres, listed ? '\n' : ',');
    std::string name(listed ? value_in(count, "type", '\t') : take_until(count, '='));
    if (listed && !value_in(count, "name", '\t').empty())
      name.append("/").append(value_in(count, "name", '\t'));
    if (listed) count = value_in(count, "count", '\t');
    if (same_letters(name, resource) || (name == "1" && resource == "cpu")) return full_count(count);
    // gres/gpu:a100 counts where there is no total.
    if (name.starts_with(std::string(resource) + ":")) typed += whole_in(count.substr(0, 9));
  }
  return cut_short || resource == "cpu" ? "" : std::to_string(typed);
}

// Adds the column cpu, and one for each resource such as gres/gpu that an option names.
std::vector<std::pair<std::size_t, std::string>> add_tres_columns(Meaning& meaning,
                                                                  const ReadOptions& options) {
  std::vector<std::pair<std::size_t, std::string>> added;
  const auto add = [&](const std::string& name, Role role) {
    if (columns_called(meaning.names, name).empty()) added.emplace_back(meaning.add(name, role), name);
  };
  add("cpu", meaning.column("alloccpus ncpus cpusalloc") ? Role::none : Role::processors);
  // The job table numbers the others, in a way of each site's own.
  if (meaning.column("idjob")) return added;
  std::string asked = fmt::format("{} {} {} {} ", options.processors, options.weight,
                                  joined(options.where, " "), joined(options.keep, " "));
  for (std::size_t at = asked.find("gres/"); at != asked.npos; at = asked.find("gres/", at + 1)) {
    add(asked.substr(at, asked.find_first_of(" *+^()<>=!,`", at) - at), Role::none);
  }
  for (const char* name : {"node", "billing"}) {
    if (options.processors == name || options.weight == name) add(name, Role::none);
  }
  return added;
}

// JSON and the job table have their own names for the fields, and count from 1970.
void name_database_fields(Meaning& meaning) {
  meaning.column("jobid idjob", Role::id);
  meaning.unix_time("timesubmit timesubmission", Role::release);
  meaning.unix_time("timeeligible");
  meaning.unix_time("timestart", Role::start);
  meaning.unix_time("timeend", Role::end);
  meaning.column("timeelapsed", Role::processing);
  meaning.set_unit(meaning.column("timelimitnumber timelimit", Role::estimate), "min");
  if (meaning.column("cpusalloc", Role::processors) || meaning.column("tresallocated tresalloc")) return;
  meaning.column("cpusreq requiredcpus nodesalloc", Role::processors);
}

void explain_slurm(Meaning& meaning, const TableHead& head, const ReadOptions& options) {
  meaning.command =
      "SLURM_TIME_FORMAT=%s sacct --allusers --allocations --duplicates --parsable2 --format "
      "JobID,User,Partition,Submit,Eligible,Start,End,Elapsed,NCPUS,State,Timelimit";
  if (is_squeue(meaning.names) && options.processing.empty()) {
    head.fail(fmt::format("this is squeue's output, which shows only the jobs that have not ended; run {}",
                          meaning.command));
  }
  meaning.may_repeat_jobs = true;
  meaning.epoch = 0;
  meaning.suspended = meaning.column("suspended timesuspended");
  meaning.column("cputime", Role::none);  // It counts every processor.
  meaning.set_unit(meaning.column("timelimitraw"), "min");
  const bool database = is_slurm_database(meaning.names);
  if (database) name_database_fields(meaning);
  std::vector<Column> counts;
  for (const char* key : {"ncpus", "alloccpus", "reqcpus", "nnodes", "allocnodes", "reqnodes", "ntasks"})
    counts.push_back(meaning.column(key));
  const Column tres = meaning.column("alloctres tresallocated tresalloc reqtres");
  const auto resources =
      tres ? add_tres_columns(meaning, options) : std::vector<std::pair<std::size_t, std::string>>{};
  const Column asked = meaning.column("cpusreq requiredcpus");
  const Column limit = meaning.column("timelimitnumber timelimitraw timelimit");
  const Column nodes = meaning.column("nodelist nodes nodesalloc");
  const Column start = meaning.column("start timestart");
  const Column end = meaning.column("end timeend");
  const Column given_state = meaning.column("state statecurrent");
  const Column state = given_state && !meaning.column("state") ? meaning.add("state") : given_state;
  if (database) meaning.ignore_other_names();
  const bool own_output = has_sacct_id(meaning.names) &&
                          (has_columns(meaning.names, slurm_only) || has_columns(meaning.names, "elapsed"));
  meaning.prepare = [=, steps = SacctSteps(meaning, head, own_output),
                     resizes = SacctResizes(meaning)](LogRow& row) mutable -> std::string_view {
    if (const std::string_view reason = steps.reason_to_skip(row); !reason.empty()) return reason;
    if (database) {
      for (const Column column : {given_state, nodes, end}) row.drop_point_zero(column);
    }
    // "CANCELLED by 1000", "CANCELLED+" where that was cut short, or JSON's list of a state and its flags.
    if (state) {
      const std::string_view text = row[given_state];
      const auto ends_word = [](char letter) { return letter == ' ' || letter == '+' || letter == '\n'; };
      row.cells[*state] = {{text.begin(), std::ranges::find_if(text, ends_word)}};
    }
    // Older versions give a job that is cancelled in the queue a start, at that time. The job table's 0 is
    // pending, and 4 cancelled.
    const bool no_time = row[start] == row[end];
    if (same_letters(row[nodes], "None assigned") ||
        (database && (row[state] == "0" || (no_time && (row[nodes] == "0" || row[state] == "4")))))
      return never_started;
    if (row[end] == "0") row.set(end, "");
    resizes.mend(row, row[state]);
    if (whole_in(row[limit]) >= 0xFFFF'FFFE) row.set(limit, "");  // NO_VAL and INFINITE.
    for (const Column count : counts) {
      if (!row[count].empty() && is_letter(row[count].back())) row.set(count, full_count(row[count]));
    }
    for (const auto& [column, name] : resources) {
      row.set(column,
              row[tres].empty() && name == "cpu" ? std::string(row[asked]) : tres_count(row[tres], name));
    }
    return "";
  };
}

}  // namespace

const LogSource slurm_source{"sacct",       is_slurm, explain_slurm, {}, "tres.allocated state.current",
                             mend_sacct_row};

}  // namespace flowtime::input
