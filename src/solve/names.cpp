#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "flowtime/error.hpp"
#include "flowtime/solve.hpp"
#include "model/text.hpp"

namespace flowtime {
namespace {

// In the order of the enumerations.
constexpr std::array algorithm_names{"auto",        "bgk",  "bgk-exact", "fifo",  "sjf",          "priority",
                                     "round-robin", "srpt", "hdf",       "wsrpt", "balanced-srpt"};
constexpr std::array stop_reason_names{"proved",       "finished",  "time_limit", "work_limit",
                                       "memory_limit", "gap_limit", "interrupted"};

}  // namespace

std::string_view to_string(Algorithm algorithm) {
  return algorithm_names.at(static_cast<std::size_t>(algorithm));
}
std::string_view to_string(Status status) { return status == Status::optimal ? "optimal" : "feasible"; }
std::string_view to_string(StopReason reason) {
  return stop_reason_names.at(static_cast<std::size_t>(reason));
}

Algorithm parse_algorithm(std::string_view name) {
  const auto* found = std::find(algorithm_names.begin(), algorithm_names.end(), name);
  if (found == algorithm_names.end()) {
    throw InputError(fmt::format("unknown algorithm '{}'; choose from {}", printable(name),
                                 fmt::join(algorithm_names, ", ")));
  }
  return static_cast<Algorithm>(found - algorithm_names.begin());
}

}  // namespace flowtime
