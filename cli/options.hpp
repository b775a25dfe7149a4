// The options that several commands share, and what they mean to the library.
#pragma once

#include "arguments.hpp"
#include "flowtime/read.hpp"
#include "flowtime/solve.hpp"

namespace flowtime::cli {

/// FILE, the jobs.
Option jobs_operand();
Option norm_option();
Option output_option();
Option quiet_option();
/// --format, with these choices.
Option format_option(std::vector<std::string_view> choices);

OptionGroup reading_options();
/// With `first` at the top: the options that only one of solve and compare has.
OptionGroup solving_options(std::vector<Option> first);

ReadOptions read_options(const Arguments& arguments);
/// All but the initial schedule, the stop token and the progress callback.
SolveOptions solve_options(const Arguments& arguments);
double norm(const Arguments& arguments);

}  // namespace flowtime::cli
