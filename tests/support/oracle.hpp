// Slow and obvious optima, which share no code with the library.
#pragma once

#include <cstddef>
#include <ostream>
#include <span>
#include <vector>

#include "flowtime/jobs.hpp"

namespace flowtime {

// For GoogleTest's failure messages.
std::ostream& operator<<(std::ostream& out, const Number& number);
template <class Unit, class Integer>
std::ostream& operator<<(std::ostream& out, Measure<Unit, Integer> measure) {
  return out << Number{measure.value};
}

}  // namespace flowtime

namespace flowtime::testing {

/// The least weighted flow time over all completion orders, by recursion on subsets. O(2^n n).
Cost optimum(std::span<const Job> jobs);

/// The same in a norm of at least 1, or infinity.
long double optimum_in_norm(std::span<const Job> jobs, double norm);

}  // namespace flowtime::testing
