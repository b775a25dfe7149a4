// A state's bound, tighter and slower than the prices give: the fluid problem is simulated through the next
// releases, with the remaining lengths as lengths, and only what is left then is priced.
#pragma once

#include <array>
#include <vector>

#include "search/stage.hpp"

namespace flowtime {

class Lookahead {
 public:
  /// For the states at the end of the stage's step.
  void prepare(const Stage& stage, double scale);

  /// `alive` is scratch space. Safe to call from several threads.
  [[nodiscard]] double bound(const State& state, const StateView& contents, std::vector<AliveJob>& alive) const;

  /// The work that one call to bound() counts as.
  [[nodiscard]] std::uint64_t work_per_state() const;

 private:
  static constexpr std::size_t horizon = 128;

  struct Arrival {
    Time release;  // From now.
    Time length;
    double density = 0;
    JobIndex job = 0;
  };

  [[nodiscard]] double fluid_cost(std::span<AliveJob> alive) const;

  const Stage* stage_ = nullptr;
  double scale_ = 0;
  JobIndex first_ = 0;
  JobIndex end_ = 0;
  std::vector<Arrival> by_density_;
  std::array<std::uint8_t, horizon> position_{};  // In by_density_, by release.
  double constant_ = 0;
  PriceTable table_;
};

}  // namespace flowtime
