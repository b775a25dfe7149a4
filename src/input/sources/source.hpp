// What one scheduler's log means. A table that no source claims is read by its column names alone.
#pragma once

#include <functional>

#include "input/bytes/characters.hpp"
#include "input/formats/formats.hpp"

namespace flowtime::input {

using Names = std::span<const ColumnName>;
using Column = std::optional<std::size_t>;

/// A row that its source may mend and add to. A column that the table lacks is empty, and takes no changes.
class LogRow {
 public:
  void assign(Cells row, std::size_t width, std::size_t row_line);
  std::string_view operator[](Column column) const {
    return column ? cells[*column].text : std::string_view();
  }
  void set(Column column, std::string_view text, Kind kind = Kind::text);
  /// pandas saves a column of whole numbers that has gaps as 7.0, 8.0.
  void drop_point_zero(Column column) {
    if ((*this)[column].ends_with(".0")) cells[column.value_or(0)].text.remove_suffix(2);
  }

  std::vector<Cell> cells;
  std::size_t line = 0;

 private:
  std::vector<std::string> texts_;
};

constexpr std::string_view never_started = "never started";

struct LabelColumns {
  Column user, account, qos, partition, cluster, nodes;
};

struct Note {
  NoteKind kind;
  std::string text;
};

/// A table as its source explains it. `keys` are columns' keys, the most wanted first.
struct Meaning {
  /// Borrows the head.
  Meaning(const TableHead& head, const ReadOptions& options);

  /// A column that `prepare` reads.
  Column column(std::string_view keys);
  Column column(std::string_view keys, Role role);
  /// One of seconds (or ms, or us) since 1970, with 0 for none.
  Column unix_time(std::string_view keys, Role role = Role::none);
  /// A new one, which `prepare` fills.
  std::size_t add(std::string_view name, Role role = Role::none);
  void set_unit(Column column, std::string_view unit);
  /// Takes away the roles that the other columns have by name, but for a weight.
  void ignore_other_names();
  void note(NoteKind kind, std::string text) { notes.push_back({kind, std::move(text)}); }
  /// Mends the row, and says why it is no job, or nothing.
  std::string_view see(LogRow& row) const;

  std::vector<ColumnName> names;
  std::string format;   ///< For inspect: "sacct (JSON)".
  bool is_log = false;  ///< A source has claimed it, so its times are in seconds unless they say otherwise.
  std::string_view command;      ///< One that writes every column that is needed, for messages.
  bool may_repeat_jobs = false;  ///< As where dumps that overlap were joined.
  Column suspended;              ///< The part of end - start in which the job did not run.
  std::int64_t pool = 0;         ///< The processors that are pooled unless the options say otherwise.
  std::int64_t size = 0;         ///< The machine's, in processors, where the log states it.
  std::string_view size_label;   ///< What states it.
  std::optional<double> epoch;   ///< Seconds since 1970 at time 0.
  LabelColumns labels;           ///< Those that it leaves out are found by their usual names.
  std::vector<Note> notes;
  /// Called by see(). A job with neither a start nor a run time is skipped without its help.
  std::function<std::string_view(LogRow& row)> prepare;
  std::vector<std::size_t> prepared_columns;
  std::vector<std::size_t> unix_times;
};

struct LogSource {
  std::string_view name;  ///< Empty where `explain` names the format.
  bool (*claims)(const TableHead& head, Names names) = nullptr;
  void (*explain)(Meaning& meaning, const TableHead& head, const ReadOptions& options) = nullptr;
  Format format;  ///< Where it has a syntax of its own.
  std::string_view
      lists;  ///< The keys of the arrays that it reads in a JSON record; see TableSink::wants_list.
  Mender mender = nullptr;
};

extern const LogSource oar_source, swf_source, pbs_source, lsf_source, grid_engine_source, htcondor_source,
    batsim_source, nextflow_source, philly_source, vllm_source, queue_source, slurm_source;
extern const Format jobcomp_format;

/// In the order in which they are tried.
std::span<const LogSource* const> log_sources();
const LogSource* source_of(const TableHead& head, Names names);
std::vector<Format> source_formats();

// What follows is for the sources' own use.

/// Whether there is a column for each part of "a b,c": one of a and b, and c.
bool has_columns(Names names, std::string_view keys);
/// The value of `key` in a text such as "cpu=4,mem=2G", without any quotes around it; empty where it has
/// none.
std::string_view value_in(std::string_view text, std::string_view key, char separator);
/// A whole number, with any fraction dropped; 0 for other text.
std::int64_t whole_in(std::string_view text);
/// The first line that is not blank and starts with none of `comment_marks`.
std::string_view first_record(std::string_view sample, std::string_view comment_marks);

/// Reads a log with a record on each line. `parse` fills the row, and says whether the line was one.
/// `leftover` is then called until it says no.
void read_lines(Reading& in, std::string_view format, std::string_view columns,
                const std::function<bool(std::string_view text, LogRow& row)>& parse,
                const std::function<bool(LogRow& row)>& leftover = nullptr);

bool mend_sacct_row(std::vector<Cell>& cells, Names names, std::string& scratch);

/// As SWF and OWF are written: "; Label: value" comments, which go to the head, and then fields between
/// blanks.
void read_numbered_fields(Reading& in, std::string_view format, std::string_view columns);
/// Those comments' MaxProcs, or else MaxNodes, and UnixStartTime.
void take_stated_machine(Meaning& meaning, const TableHead& head);

}  // namespace flowtime::input
