// HTCondor's job ClassAds, as condor_history -json writes them. An attribute with no value is left out.
#include <fmt/format.h>

#include <array>

#include "input/sources/source.hpp"

namespace flowtime::input {
namespace {

void explain_htcondor(Meaning& meaning, const TableHead& /*head*/, const ReadOptions& /*options*/) {
  meaning.command = "condor_history -json";
  meaning.may_repeat_jobs = true;
  meaning.unix_time("qdate", Role::release);
  const std::array limits{meaning.column("maxruntime"), meaning.column("allowedexecuteduration"),
                          meaning.column("allowedjobduration")};
  const bool has_limits = std::ranges::any_of(limits, [](Column limit) { return limit.has_value(); });
  const Column limit = has_limits ? Column(meaning.add("time_limit", Role::estimate)) : std::nullopt;
  const Column start = meaning.unix_time("jobstartdate jobcurrentstartdate", Role::start);
  const Column end = meaning.unix_time("completiondate", Role::end);
  const Column ran = meaning.column("remotewallclocktime", Role::processing);
  const Column asked = meaning.column("requestcpus cpusprovisioned");
  const Column cpus = asked ? Column(meaning.add("cpus", Role::processors)) : std::nullopt;
  const Column hosts = meaning.column("maxhosts");
  const Column given = meaning.column("cpusprovisioned");
  const Column cluster = meaning.column("clusterid");
  const Column process = meaning.column("procid");
  const Column status = meaning.column("jobstatus");
  const Column starts = meaning.column("numjobstarts");
  const Column universe = meaning.column("jobuniverse");
  const Column restart = meaning.column("jobcurrentstartdate");
  const Column changed = meaning.column("enteredcurrentstatus");
  const Column now = meaning.column("servertime");
  const Column id = cluster ? Column(meaning.add("id", Role::id)) : std::nullopt;
  meaning.labels.user = meaning.column("owner");
  meaning.labels.account = meaning.column("acctgroup accountinggroup");
  meaning.ignore_other_names();
  meaning.prepare = [=](LogRow& row) -> std::string_view {
    for (const Column column : {cluster, process, status, starts, universe}) row.drop_point_zero(column);
    const bool running = row[status] == "2";
    if (!running && whole_in(row[ran]) == 0 &&
        (row[starts] == "0" || (row[starts].empty() && row[start].empty())))
      return never_started;
    // DAGMan and its like take no slot.
    if (is_among("7 12", row[universe])) return "ran on the submit host";
    if (row[universe] == "9") return "ran on another system, through the grid universe";
    row.set(id, process ? fmt::format("{}.{}", row[cluster], row[process]) : std::string(row[cluster]));
    // A request or a limit may be an expression. In the parallel universe, the request is for each host.
    if (whole_in(row[asked]) == 0 && whole_in(row[given]) > 0) row.set(asked, row[given]);
    const std::int64_t each = whole_in(row[whole_in(row[given]) > 0 ? given : asked].substr(0, 9));
    const std::int64_t copies =
        row[universe] == "11" ? std::max<std::int64_t>(whole_in(row[hosts].substr(0, 9)), 1) : 1;
    row.set(cpus, each > 0 ? std::to_string(each * copies) : std::string(row[asked]));
    const auto stated =
        std::ranges::find_if(limits, [&](Column column) { return whole_in(row[column]) > 0; });
    if (stated != limits.end()) row.set(limit, row[*stated]);
    if (row[status] == "3" && row[end].empty()) row.set(end, row[changed], Kind::instant);
    // RemoteWallClockTime leaves out the run that is going on.
    if (running) {
      const bool known = whole_in(row[restart]) > 0 && whole_in(row[now]) > 0;
      row.set(ran,
              known ? std::to_string(whole_in(row[ran]) + whole_in(row[now]) - whole_in(row[restart])) : "");
    }
    return "";
  };
}

}  // namespace

const LogSource htcondor_source{"HTCondor",
                                [](const TableHead&, Names names) {
                                  return has_columns(names, "qdate,clusterid jobstatus remotewallclocktime");
                                },
                                explain_htcondor};

}  // namespace flowtime::input
