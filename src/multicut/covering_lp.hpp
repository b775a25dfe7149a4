// A covering LP that grows by rows: minimise cost . x with each row . x >= its target and 0 <= x <= 1.
// The only place that knows COIN-OR Clp. Separate objects can be used from separate threads.
#pragma once

#include <memory>
#include <vector>

#include "model/limits.hpp"

class ClpSimplex;

namespace flowtime::multicut {

struct LpRow {
  std::vector<int> columns;
  std::vector<double> coefficients;

  [[nodiscard]] double activity(const std::vector<double>& values) const;
};

class CoveringLp {
 public:
  explicit CoveringLp(const std::vector<double>& costs);
  CoveringLp(const CoveringLp&) = delete;
  CoveringLp& operator=(const CoveringLp&) = delete;
  ~CoveringLp();

  /// Goes on from the last basis. False if the budget runs out. The LP must stay feasible.
  bool add_and_solve(const std::vector<LpRow>& rows, double target, std::vector<double>& values,
                     Budget& budget);

  /// A lower bound from the last solve's duals, which holds however inexact they are.
  [[nodiscard]] double dual_bound() const;

 private:
  std::unique_ptr<ClpSimplex> model_;
  std::vector<LpRow> rows_;
  std::size_t coefficients_ = 0;
};

}  // namespace flowtime::multicut
