#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/text.hpp"
#include "output/figures.hpp"
#include "output/formats.hpp"
#include "output/sink.hpp"
#include "output/text_table.hpp"

namespace flowtime {
namespace {

constexpr std::size_t most_groups_shown = 6;
constexpr std::array<std::string_view, 5> kind_names{"policy", "paper", "best", "supplied", "observed"};

template <class Value>
std::string value_or(const std::optional<Value>& value, std::string_view missing) {
  return value ? fmt::format("{}", *value) : std::string{missing};
}

// Rounded up, so that only an optimal row shows 1.
std::string ratio_text(const std::optional<double>& ratio) {
  if (!ratio) return "-";
  if (*ratio == 1) return "1";
  return fmt::format("{:.4f}", std::ceil(*ratio * 1e4 - 1e-12) / 1e4);
}

std::string rows_table(const Comparison& comparison) {
  TextTable table("lrrrrrr");
  table.add({"schedule", "objective", "ratio", "mean flow", "p99 flow", "max flow", "preemptions"});
  for (const ComparisonRow& row : comparison.rows) {
    if (!row.score) {
      table.add({label(row.name), "not finished"});
      continue;
    }
    table.add({label(row.name), cost_text(row.score->objective), ratio_text(row.ratio),
               figure(row.score->mean_flow, 4), figure(row.score->p99_flow, 4),
               figure(row.score->max_flow, 4), value_or(row.preemptions, "-")});
  }
  table.add({"lower bound", bound_text(comparison.best.lower_bound, comparison.best.objective)});
  return table.to_string();
}

std::string groups_table(const Comparison& comparison, std::string_view title, double Score::*statistic) {
  const std::size_t shown = std::min(comparison.groups.size(), most_groups_shown);
  TextTable table(std::string{"l"}.append(shown, 'r'));
  std::vector<std::string> header{""};
  for (std::size_t group = 0; group < shown; ++group) {
    header.push_back(comparison.groups[group].empty() ? "(empty)" : label(comparison.groups[group], 14));
  }
  table.add(header);
  for (const ComparisonRow& row : comparison.rows) {
    if (row.groups.empty()) continue;
    std::vector<std::string> cells{label(row.name)};
    for (std::size_t group = 0; group < shown; ++group) {
      cells.push_back(row.groups[group].job_count == 0 ? "-" : figure(row.groups[group].*statistic, 4));
    }
    table.add(cells);
  }
  std::string heading = fmt::format("{} by {}", title, label(comparison.best.jobs.source().group_column));
  if (shown < comparison.groups.size()) {
    heading += fmt::format(" (the {} largest of {}; CSV and JSON have all)", shown, comparison.groups.size());
  }
  return fmt::format("\n{}\n{}", heading, table.to_string());
}

// Neighbours with the same note share a line.
std::string row_notes(const std::vector<ComparisonRow>& rows) {
  std::string text;
  std::vector<std::string_view> names;
  for (std::size_t index = 0; index < rows.size(); ++index) {
    const ComparisonRow& row = rows[index];
    if (row.note.empty()) continue;
    names.push_back(row.name);
    if (index + 1 < rows.size() && rows[index + 1].note == row.note) continue;
    text += wrapped(printable(fmt::format("{}: {}", fmt::join(names, ", "), row.note)), "- ");
    names.clear();
  }
  return text;
}

void write_score_csv(Sink& sink, const Score& score, std::string_view ratio) {
  sink << score.objective
       << fmt::format(",{},{},{},{}", ratio, score.mean_flow, score.p99_flow, score.max_flow);
}

void write_score_json(Sink& sink, const Score& score) {
  sink << ", \"objective\": " << score.objective
       << fmt::format(R"(, "mean_flow": {}, "p99_flow": {}, "max_flow": {}, "job_count": {})",
                      score.mean_flow, score.p99_flow, score.max_flow, score.job_count);
}

void write_row_json(Sink& sink, const Comparison& comparison, const ComparisonRow& row) {
  (sink << "{\"name\": ").json_string(row.name) << fmt::format(
      R"(, "kind": "{}", "finished": {}, "ratio": {})", kind_names.at(static_cast<std::size_t>(row.kind)),
      row.score.has_value(), value_or(row.ratio, "null"));
  if (row.score) {
    write_score_json(sink, *row.score);
  } else {
    sink
        << R"(, "objective": null, "mean_flow": null, "p99_flow": null, "max_flow": null, "job_count": null)";
  }
  (sink << ", \"preemptions\": " << value_or(row.preemptions, "null") << ", \"note\": ")
      .json_string(row.note);
  if (!comparison.groups.empty()) {
    sink << ", \"groups\": [";
    for (std::size_t group = 0; group < row.groups.size(); ++group) {
      (sink << (group == 0 ? "\n" : ",\n") << "    {\"name\": ").json_string(comparison.groups[group]);
      write_score_json(sink, row.groups[group]);
      sink << "}";
    }
    sink << "]";
  }
  sink << "}";
}

}  // namespace

std::string comparison_text(const Comparison& comparison) {
  const Result& best = comparison.best;
  std::string text = fmt::format("{}\nobjective: {}; ratio: to the lower bound\n\n{}",
                                 jobs_headline(best.jobs), objective_name(best.norm), rows_table(comparison));
  if (!comparison.groups.empty()) {
    text += groups_table(comparison, "mean flow", &Score::mean_flow);
    text += groups_table(comparison, "p99 flow", &Score::p99_flow);
  }
  text += "\n";
  text += row_notes(comparison.rows);
  for (const std::string& assumption : comparison.assumptions) text += wrapped(assumption, "- ");
  return text + "\n" + wrapped(printable(comparison.verdict));
}

void write_comparison_csv(Sink& sink, const Comparison& comparison) {
  const bool grouped = !comparison.groups.empty();
  sink << "name,objective,ratio,mean_flow,p99_flow,max_flow,preemptions,job_count,lower_bound,note"
       << (grouped ? ",group\n" : "\n");
  for (const ComparisonRow& row : comparison.rows) {
    sink.csv_cell(row.name) << ",";
    if (row.score) {
      write_score_csv(sink, *row.score, value_or(row.ratio, ""));
      sink << fmt::format(",{},{},", value_or(row.preemptions, ""), row.score->job_count);
    } else {
      sink << ",,,,,,,";
    }
    sink << comparison.best.lower_bound << ",";
    if (!row.note.empty()) sink.csv_cell(row.note);
    sink << (grouped ? ",\n" : "\n");
    for (std::size_t group = 0; group < row.groups.size(); ++group) {
      sink.csv_cell(row.name) << ",";
      write_score_csv(sink, row.groups[group], "");
      sink << fmt::format(",,{},,,", row.groups[group].job_count);
      sink.csv_cell(comparison.groups[group].empty() ? "(empty)" : comparison.groups[group]) << "\n";
    }
  }
}

void write_comparison_json(Sink& sink, const Comparison& comparison) {
  sink << "{";
  write_summary_json(sink, comparison.best);
  sink << fmt::format(", \"seconds\": {:.6f},\n", comparison.seconds);
  if (!comparison.groups.empty())
    (sink << " \"by\": ").json_string(comparison.best.jobs.source().group_column) << ",\n";
  sink << " \"rows\": ";
  sink.json_array(comparison.rows, [&](const ComparisonRow& row) { write_row_json(sink, comparison, row); });
  sink << ",\n \"assumptions\": ";
  sink.json_array(comparison.assumptions, [&](const std::string& sentence) { sink.json_string(sentence); });
  (sink << ",\n \"verdict\": ").json_string(comparison.verdict) << "}\n";
}

}  // namespace flowtime
