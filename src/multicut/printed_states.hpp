// The states of the table as printed (section 5.2), and the binary reduced tree that they live on.
#pragma once

#include <functional>
#include <vector>

#include "multicut/tree.hpp"

namespace flowtime::multicut {

/// A segment of the binarised reduced tree.
struct Branch {
  Index segment = none;  ///< None for one that binarisation added, which has no edges.
  int depth = 1;
  std::vector<Index> children;  ///< At most two.
};

/// Branch s is segment s, and the added ones follow. Each tree of the forest has one branch of depth 1.
std::vector<Branch> binarise(const Tree& tree);

/// A cell of the sequence. Column 0 is the segment at the root; budgets are exponents of 2.
struct StateCell {
  int column = 0;
  int density_class = 0;
  int budget = 0;
};

struct State {
  std::vector<int> segment_budgets;  ///< By column.
  std::vector<StateCell> cells;      ///< From the top of the last column: each step goes down or right.
};

struct StateSpace {
  int lowest_class = 0;
  int highest_class = 0;  ///< Sequences start one above it.
  int lowest_budget = 0;
  int highest_budget = 0;

  /// How many valid states a vertex has at depth 1, 2... It stops early once that passes 10^100.
  [[nodiscard]] std::vector<double> count_states(int deepest) const;

  /// An extension is a new column and then a way to join the old sequence. `wanted` sees the first part
  /// alone, and can skip every extension that starts with it.
  void for_each_extension(const State& state, const std::function<bool(const State&)>& wanted,
                          const std::function<void(const State&)>& visit) const;
};

}  // namespace flowtime::multicut
