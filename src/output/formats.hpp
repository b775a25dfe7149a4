// The writers behind write(), one for each kind of value and format.
#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include "flowtime/write.hpp"

namespace flowtime {

class Sink;
struct Inspection;

/// Changes only when a key is removed or changes its meaning.
constexpr int json_format_version = 1;

/// By the extension, in any letter case; text where that names no format.
Format format_of_path(std::string_view path);

std::string result_text(const Result& result);
void write_result_csv(Sink& sink, const Result& result);
void write_result_json(Sink& sink, const Result& result);

std::string comparison_text(const Comparison& comparison);
void write_comparison_csv(Sink& sink, const Comparison& comparison);
void write_comparison_json(Sink& sink, const Comparison& comparison);

void write_jobs_csv(Sink& sink, const Jobs& jobs);

/// A verdict in text or JSON.
void write_verdict(std::ostream& out, const Jobs& jobs, const Verdict& verdict, double norm, Format format);

/// An inspection in text or JSON. Its CSV is the jobs as they were understood.
void write_inspection(std::ostream& out, const Inspection& inspection, Format format);

/// "3 jobs from jobs.csv", with the rows that were skipped.
std::string jobs_headline(const Jobs& jobs);

/// The keys that a result and a comparison share, from "format_version" to "skipped_rows".
void write_summary_json(Sink& sink, const Result& result);

}  // namespace flowtime
