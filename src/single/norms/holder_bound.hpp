// A bound in any finite norm P, from the mean-busy-time bound (Goemans et al., 2002) and Hölder's inequality.
//
// For multipliers y >= 0 and 1/P + 1/Q = 1, the P-norm of the costs is at least (sum of y x cost) / (Q-norm
// of y). That sum is a weighted flow time, which is at least its mean-busy-time bound. The best multipliers
// are cost^(P-1) at the optimum of the relaxation, which Frank and Wolfe's method approaches.
#pragma once

#include <span>
#include <vector>

#include "model/busy_periods.hpp"

namespace flowtime {

class HolderBound {
 public:
  /// `costs`, from any good schedule of the busy period, only set the scale. The multipliers start equal, so
  /// the first step gives the bound of norm 1 through the power mean.
  HolderBound(JobSpan jobs, double norm, std::span<const double> costs, std::vector<double> prepared = {});

  /// Most of the first step's work, which needs no schedule. A spare thread may do it, for the constructor.
  static std::vector<double> prepare(JobSpan jobs);

  /// A true bound from the present multipliers, which it then improves. Not always rising. O(n log n).
  double step();

  /// Deadlines that follow the relaxation. They often give a good schedule.
  [[nodiscard]] std::vector<Time> suggested_deadlines() const;

 private:
  [[nodiscard]] std::vector<double> densities() const;

  JobSpan jobs_;
  double norm_;
  std::vector<double> costs_;
  std::vector<double> prepared_;
  double steps_ = 0;
};

}  // namespace flowtime
