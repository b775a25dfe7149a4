// Puts exact releases, lengths and weights on integer grids.
#pragma once

#include <vector>

#include "flowtime/jobs.hpp"
#include "input/series.hpp"

namespace flowtime::input {

/// Of equal sizes. Lengths and weights are not negative.
struct JobSeries {
  Int128 epoch = 0;  ///< What the releases are counted from, so that a large one costs no precision.
  Series release;
  Series processing;
  Series weight;
};

struct GriddedJobs {
  std::vector<Job> jobs;
  Grid grid;
};

/// Takes the coarsest grids that hold every value, or else powers of ten that keep the objective within 1e-9.
/// The first release becomes Time{0}. Throws BadValue where neither fits.
GriddedJobs put_on_grid(JobSeries series);

}  // namespace flowtime::input
