#include "writing/lp_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "writing/text_table.hpp"

#include "model/workload.hpp"

namespace flowtime {

void LpLines::add(std::string_view term) {
  constexpr std::size_t longest_line = 80;
  if (length_ + term.size() > longest_line) end("\n");
  out_ << term;
  length_ += term.size();
}

void LpLines::end(std::string_view text) {
  out_ << text;
  length_ = 0;
}

std::string lp_number(const Number& number) {
  constexpr std::size_t longest = 36;
  const std::string exact = number.to_string();
  return exact.size() <= longest ? exact : fmt::format("{}", number.to_double());
}

double lp_cost_unit(const Jobs& jobs, Cost dearest) {
  constexpr double infinite = 1e20;  // HiGHS's default.
  constexpr double largest_scaled = 1e12;
  constexpr double smallest_plain_optimum = 0.1;  // Tolerances on costs and on the gap are 10^-7 to 10^-5.
  constexpr double scaled_optimum = 1000;
  const double optimum = jobs.grid().cost(running_cost(jobs.all())).to_double();
  const double cost = jobs.grid().cost(dearest).to_double();
  const double least_exponent = std::ceil(std::log10(cost / largest_scaled));
  if (cost >= infinite) return std::pow(10, least_exponent);
  if (optimum == 0 || optimum >= smallest_plain_optimum) return 1;
  const double wanted = std::floor(std::log10(optimum / scaled_optimum));
  return std::pow(10, std::min(0.0, std::max(wanted, least_exponent)));
}

std::string lp_cost(const Number& cost, double unit) {
  return unit == 1 ? lp_number(cost) : fmt::format("{}", cost.to_double() / unit);
}

void write_lp_job_names(Sink& out, const Jobs& jobs) {
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    out << fmt::format("\\ job {}: \"{}\"\n", job + 1, label(jobs.id(job), 50));
  }
}

}  // namespace flowtime
