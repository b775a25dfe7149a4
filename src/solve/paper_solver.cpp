#include "solve/paper_solver.hpp"

#include "flowtime/error.hpp"

namespace flowtime {

Outcome solve_with_paper(const Jobs& /*jobs*/, const BusyPeriods& /*periods*/,
                         const SolveOptions& /*options*/, const Limits& /*limits*/) {
  throw InputError("this algorithm is not available yet");
}

}  // namespace flowtime
