// The methods of section 5. Each returns nothing if the budget runs out. docs/paper.md derives the factors.
#pragma once

#include <optional>

#include "multicut/line_cover.hpp"
#include "multicut/path_demands.hpp"

namespace flowtime::multicut {

constexpr double confined_factor = line_cover_factor;
constexpr double spanning_factor = 4;
/// The confined paths, the cheap edges, and the dynamic program with its rounded densities.
constexpr double general_factor = confined_factor + 1 + 12 * 128;
constexpr double table_factor = confined_factor + 1 + 241 * 128;

/// Section 5.1.1. Every path lies inside one segment.
std::optional<Cut> confined_cut(const Demands& demands, Budget& budget);

/// Section 5.1.2. Every path is made of whole segments.
std::optional<Cut> spanning_cut(const PathDemands& demands, Budget& budget);

/// Section 5.2, with the confined paths handled first.
std::optional<Cut> general_cut(const Demands& demands, Budget& budget);

/// The same with the table as printed. Throws InputError, with the number of states, unless that is small.
std::optional<Cut> table_cut(const PathDemands& demands, Budget& budget);

}  // namespace flowtime::multicut
