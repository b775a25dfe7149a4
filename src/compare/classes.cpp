#include "compare/classes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <unordered_map>

#include "compare/waits.hpp"
#include "flowtime/error.hpp"
#include "model/text.hpp"
#include "writing/durations.hpp"

namespace flowtime {
namespace {

constexpr std::size_t most_groups = 10'000;
constexpr std::size_t most_classes = 5;

// The longest run time of each class, in the input's units. The last holds every job.
std::vector<double> length_limits(double longest, double seconds_per_unit) {
  std::vector<double> limits;
  if (seconds_per_unit == 0) {
    const double top = longest > 0 ? std::ceil(std::log10(longest)) : 0;
    for (int below = most_classes - 1; below > 0; --below) limits.push_back(std::pow(10, top - below));
  } else {
    for (const double seconds : {1e-4, 1e-3, 0.01, 0.1, 1.0, 10.0, 60.0, 600.0, 3600.0, 21'600.0, 86'400.0}) {
      if (seconds / seconds_per_unit < longest) limits.push_back(seconds / seconds_per_unit);
    }
    if (limits.size() >= most_classes) limits.erase(limits.begin(), limits.end() - (most_classes - 1));
  }
  limits.push_back(longest);
  return limits;
}

// The greatest width of each class. A policy that favours small jobs is paid for by the very widest, which a
// class that spans a factor of 16 would hide.
std::vector<std::int64_t> width_limits(std::int64_t widest) {
  const std::size_t bits = std::bit_width(static_cast<std::uint64_t>(widest - 1));
  const std::size_t step = std::max<std::size_t>(1, (bits + most_classes - 2) / (most_classes - 1));
  std::vector<std::int64_t> limits;
  for (std::size_t shift = 0; shift < bits; shift += step) limits.push_back(std::int64_t{1} << shift);
  if (!limits.empty() && limits.back() < widest / 2) limits.push_back(widest / 2);
  limits.push_back(widest);
  return limits;
}

Classes without_empty(Classes all) {
  Classes kept;
  for (std::size_t index = 0; index < all.members.size(); ++index) {
    if (all.members[index].empty()) continue;
    kept.names.push_back(std::move(all.names[index]));
    kept.members.push_back(std::move(all.members[index]));
  }
  return kept;
}

}  // namespace

Classes group_classes(const Jobs& jobs) {
  const Source& source = jobs.source();
  std::unordered_map<std::string_view, std::vector<JobIndex>> by_name;
  for (JobIndex job = 0; job < source.groups.size(); ++job) {
    by_name[source.groups[job]].push_back(job);
    if (by_name.size() > most_groups) {
      throw InputError(
          fmt::format("--by {}: more than the limit of {} different values; choose a coarser column",
                      printable(source.group_column), most_groups));
    }
  }
  Classes classes;
  for (auto& group : by_name) classes.members.push_back(std::move(group.second));
  std::sort(classes.members.begin(), classes.members.end(), [&](const auto& left, const auto& right) {
    if (left.size() != right.size()) return left.size() > right.size();
    return source.groups[left[0]] < source.groups[right[0]];
  });
  for (const auto& members : classes.members) classes.names.emplace_back(source.groups[members[0]]);
  return classes;
}

Classes category_classes(const Categories& categories) {
  Classes classes{categories.names, std::vector<std::vector<JobIndex>>(categories.names.size())};
  for (JobIndex job = 0; job < categories.codes.size(); ++job)
    classes.members[categories.codes[job]].push_back(job);
  return without_empty(std::move(classes));
}

Classes size_classes(const Jobs& jobs) {
  std::int64_t widest = 1;
  for (JobIndex job = 0; job < jobs.size(); ++job) widest = std::max(widest, jobs.processors(job));
  const std::vector<std::int64_t> limits = width_limits(widest);
  Classes classes;
  classes.members.resize(limits.size());
  for (JobIndex job = 0; job < jobs.size(); ++job) {
    const auto limit = std::ranges::lower_bound(limits, jobs.processors(job));
    classes.members[static_cast<std::size_t>(limit - limits.begin())].push_back(job);
  }
  std::int64_t least = 1;
  for (const std::int64_t most : limits) {
    classes.names.push_back(least == most ? std::to_string(most) : fmt::format("{}-{}", least, most));
    least = most + 1;
  }
  return without_empty(std::move(classes));
}

Classes length_classes(const Jobs& jobs) {
  const double unit = jobs.source().seconds_per_unit;
  const auto length = [&](JobIndex job) { return in_units(jobs, jobs[job].processing); };
  double longest = 0;
  for (JobIndex job = 0; job < jobs.size(); ++job) longest = std::max(longest, length(job));
  const std::vector<double> limits = length_limits(longest, unit);
  Classes classes;
  classes.members.resize(limits.size());
  for (JobIndex job = 0; job < jobs.size(); ++job) {
    const auto limit = std::lower_bound(limits.begin(), limits.end() - 1, length(job));
    classes.members[static_cast<std::size_t>(limit - limits.begin())].push_back(job);
  }
  const auto text = [&](std::size_t index) { return duration_text(limits[index], unit, Rounding::up); };
  for (std::size_t index = 0; index < limits.size(); ++index) {
    classes.names.push_back(index == 0 ? fmt::format("up to {}", text(0))
                            : index + 1 < limits.size()
                                ? fmt::format("{} to {}", text(index - 1), text(index))
                                : fmt::format("over {}", text(index - 1)));
  }
  return without_empty(std::move(classes));
}

}  // namespace flowtime
