#include "input/sources/source.hpp"

#include <fmt/format.h>

#include <array>
#include <utility>

#include "input/bytes/limits.hpp"
#include "input/cells/scanner.hpp"

namespace flowtime::input {

std::span<const LogSource* const> log_sources() {
  static constexpr std::array sources{&oar_source,         &swf_source,      &pbs_source,    &lsf_source,
                                      &grid_engine_source, &htcondor_source, &batsim_source, &nextflow_source,
                                      &philly_source,      &vllm_source,     &queue_source,  &slurm_source};
  return sources;
}

const LogSource* source_of(const TableHead& head, Names names) {
  for (const LogSource* source : log_sources()) {
    if (source->claims(head, names)) return source;
  }
  return nullptr;
}

std::vector<Format> source_formats() {
  std::vector<Format> formats{jobcomp_format};
  for (const LogSource* source : log_sources()) {
    if (source->format.read != nullptr) formats.push_back(source->format);
  }
  return formats;
}

void LogRow::assign(Cells row, std::size_t width, std::size_t row_line) {
  cells.assign(row.begin(), row.end());
  cells.resize(width);
  texts_.resize(width);
  line = row_line;
}

void LogRow::set(Column column, std::string_view text, Kind kind) {
  if (column) cells[*column] = {texts_[*column].assign(text), kind};
}

Meaning::Meaning(const TableHead& head, const ReadOptions& options)
    : names(parse_names(head.columns)), format(head.format) {
  const LogSource* source = source_of(head, names);
  if (source == nullptr) return;
  is_log = true;
  if (!format.starts_with(source->name)) format = fmt::format("{} ({})", source->name, format);
  source->explain(*this, head, options);
}

Column Meaning::column(std::string_view keys) {
  const Column found = first_with_key(names, keys);
  if (found) prepared_columns.push_back(*found);
  return found;
}

Column Meaning::column(std::string_view keys, Role role) {
  const Column found = column(keys);
  if (found) names[*found].role = role;
  return found;
}

Column Meaning::unix_time(std::string_view keys, Role role) {
  const Column found = column(keys, role);
  if (found) unix_times.push_back(*found);
  return found;
}

std::size_t Meaning::add(std::string_view name, Role role) {
  names.emplace_back(name).role = role;
  return names.size() - 1;
}

void Meaning::set_unit(Column column, std::string_view unit) {
  if (!column) return;
  names[*column].unit = unit;
  names[*column].seconds = unit_seconds(unit).value_or(Rational{1});
}

void Meaning::ignore_other_names() {
  for (ColumnName& name : names) {
    if (!name.role && name.stem != "weight") name.role = Role::none;
  }
}

std::string_view Meaning::see(LogRow& row) const {
  for (const std::size_t column : unix_times) {
    const Cell& cell = row.cells[column];
    Style style;  // Ten digits have no doubtful marks.
    if (cell.kind > Kind::number || cell.text.size() > 40) continue;
    const auto time = cell.text.size() < 10                      ? parse_decimal(cell.text)
                      : std::ranges::all_of(cell.text, is_ascii) ? parse_number(cell.text, style)
                                                                 : parse_number(plain_form(cell.text), style);
    if (!time) continue;
    const Int128 whole = time->floor();
    const Int128 nanoseconds = whole > 100'000'000'000'000 ? 1'000
                               : whole > 100'000'000'000   ? 1'000'000
                                                           : 1'000'000'000;
    if (whole <= 0) {
      row.set(column, "");
    } else if (nanoseconds == 1'000'000'000 && all_digits(cell.text)) {
      row.cells[column].kind = Kind::instant;
    } else {
      row.set(column, fmt::format("{}e-9", (*time * Rational{nanoseconds}).floor()), Kind::instant);
    }
  }
  return prepare ? prepare(row) : "";
}

bool has_columns(Names names, std::string_view keys) {
  while (!keys.empty()) {
    if (!column_with_key(names, take_until(keys, ','))) return false;
  }
  return true;
}

std::string_view value_in(std::string_view text, std::string_view key, char separator) {
  for (std::size_t at = text.find(key); at != text.npos; at = text.find(key, at + 1)) {
    std::string_view rest = text.substr(at + key.size());
    if ((at > 0 && text[at - 1] != separator) || !rest.starts_with('=')) continue;
    const bool quoted = rest.starts_with("=\"") || rest.starts_with("='");
    const std::size_t close = quoted ? rest.find(rest[1], 2) : rest.npos;
    return close == rest.npos ? take_until(rest, separator).substr(1) : rest.substr(2, close - 2);
  }
  return {};
}

// Twelve digits at most, so that a few may be added.
std::int64_t whole_in(std::string_view text) { return Scanner{text}.take_integer(1, 12).value_or(0); }

std::string_view first_record(std::string_view sample, std::string_view comment_marks) {
  for (Scanner scanner{sample}; !scanner.done(); scanner.take_while(is_line_end)) {
    const std::string_view text = trimmed(scanner.take_while([](char end) { return !is_line_end(end); }));
    if (!text.empty() && comment_marks.find(text[0]) == text.npos) return text;
  }
  return {};
}

void read_lines(Reading& in, std::string_view format, std::string_view columns,
                const std::function<bool(std::string_view text, LogRow& row)>& parse,
                const std::function<bool(LogRow& row)>& leftover) {
  in.head.format = format;
  in.head.columns = split(columns, ' ');
  in.head.exact_names = true;
  std::size_t rows = 0;
  LogRow row;
  const auto pass_on = [&] {
    if (rows++ == 0) in.sink.begin(in.head);
    return in.sink.row(row.cells, row.line);
  };
  for (std::string_view text; in.stream.next_line(text, in.line); ++in.line) {
    row.assign({}, in.head.columns.size(), in.line);
    if (!trimmed(text).empty() && parse(trimmed(text), row)) {
      if (!pass_on()) return;
    } else if (in.line > max_idle_lines + 10 * rows) {
      in.head.fail(in.line, too_many_idle_lines);
    }
  }
  for (row.assign({}, in.head.columns.size(), in.line); leftover && leftover(row);) {
    if (!pass_on()) return;
  }
  if (rows == 0) in.sink.begin(in.head);
}

void read_numbered_fields(Reading& in, std::string_view format, std::string_view columns) {
  read_lines(in, format, columns, [&](std::string_view text, LogRow& row) {
    if (text[0] == ';' || text[0] == '#') {
      const std::string_view label = trimmed(take_until(text, ':').substr(1));
      for (const char* known : {"MaxProcs", "MaxNodes", "UnixStartTime"}) {
        if (same_letters(label, known)) in.head.stated[known] = trimmed(text);
      }
      return false;
    }
    // Some simulators add fields of their own, which are left out.
    Scanner scanner{text};
    for (std::size_t field = 0; field < row.cells.size(); ++field, scanner.skip_blanks()) {
      if (scanner.done())
        in.head.fail(row.line, fmt::format("{} where {} has {}; is the file truncated?",
                                           counted(field, "field"), format, row.cells.size()));
      row.cells[field] = {scanner.take_while([](char letter) { return !is_blank(letter); }), Kind::number};
    }
    return true;
  });
}

void take_stated_machine(Meaning& meaning, const TableHead& head) {
  for (const char* label : {"MaxNodes", "MaxProcs"}) {
    // Brackets after the count give the partitions' sizes.
    const std::string_view text = head.states(label).substr(0, head.states(label).find_first_of(" \t("));
    if (all_digits(text) && whole_in(text) > 0) {
      meaning.size = whole_in(text);
      meaning.size_label = label;
    } else if (label == std::string_view("MaxProcs") && !text.empty() && !is_among("0 -1", text)) {
      head.fail(fmt::format("MaxProcs {} is not a count", quote(text)));
    }
  }
  if (const std::int64_t start = whole_in(head.states("UnixStartTime")); start > 0)
    meaning.epoch = static_cast<double>(start);
}

}  // namespace flowtime::input
