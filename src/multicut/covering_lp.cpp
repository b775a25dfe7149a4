#include "multicut/covering_lp.hpp"

#include <ClpEventHandler.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <stdexcept>

#include "multicut/demands.hpp"

namespace flowtime::multicut {
namespace {

constexpr std::uint64_t work_to_start_a_solve = 1000;
constexpr std::size_t bytes_per_coefficient = 64;

class SpendsBudget final : public ClpEventHandler {
 public:
  SpendsBudget(Budget& budget, std::uint64_t work_per_iteration)
      : budget_(&budget), work_per_iteration_(work_per_iteration) {}

  // Clp goes on after -1, and stops after 0.
  int event(Event event) override {
    return event != endOfIteration || budget_->spend(work_per_iteration_) ? -1 : 0;
  }
  [[nodiscard]] ClpEventHandler* clone() const override { return new SpendsBudget(*this); }

 private:
  Budget* budget_;
  std::uint64_t work_per_iteration_;
};

}  // namespace

double LpRow::activity(const std::vector<double>& values) const {
  double sum = 0;
  for (std::size_t term = 0; term < columns.size(); ++term) sum += coefficients[term] * values[columns[term]];
  return sum;
}

CoveringLp::CoveringLp(const std::vector<double>& costs) : model_(std::make_unique<ClpSimplex>()) {
  model_->setLogLevel(0);
  // Rows and costs come scaled.
  model_->scaling(0);
  model_->setDualTolerance(1e-9);
  const std::vector<CoinBigIndex> starts(costs.size() + 1);
  const std::vector<double> upper(costs.size(), 1);
  model_->loadProblem(static_cast<int>(costs.size()), 0, starts.data(), nullptr, nullptr, nullptr,
                      upper.data(), costs.data(), nullptr, nullptr);
}

CoveringLp::~CoveringLp() = default;

bool CoveringLp::add_and_solve(const std::vector<LpRow>& rows, double target, std::vector<double>& values,
                               Budget& budget) {
  LpRow all;
  std::vector<CoinBigIndex> starts{0};
  for (const LpRow& row : rows) {
    all.columns.insert(all.columns.end(), row.columns.begin(), row.columns.end());
    all.coefficients.insert(all.coefficients.end(), row.coefficients.begin(), row.coefficients.end());
    starts.push_back(static_cast<CoinBigIndex>(all.columns.size()));
    rows_.push_back(row);
  }
  coefficients_ += all.columns.size();
  if (!budget.spend(work_to_start_a_solve + coefficients_) ||
      !within_memory(coefficients_ * bytes_per_coefficient, budget)) {
    return false;
  }
  const std::vector<double> lower(rows.size(), target);
  const std::vector<double> upper(rows.size(), COIN_DBL_MAX);
  model_->addRows(static_cast<int>(rows.size()), lower.data(), upper.data(), starts.data(),
                  all.columns.data(), all.coefficients.data());
  const SpendsBudget handler(budget, 16 + (values.size() + rows_.size()) / 8);
  model_->passInEventHandler(&handler);
  // Not initialSolve(), which installs a signal handler.
  model_->dual();
  if (!budget.stop_reason() && !model_->isProvenOptimal()) model_->primal();
  if (budget.stop_reason()) return false;
  if (!model_->isProvenOptimal()) throw std::logic_error("Clp could not solve a knapsack-cover LP");
  std::copy_n(model_->getColSolution(), values.size(), values.begin());
  return true;
}

double CoveringLp::dual_bound() const {
  const double* costs = model_->getObjCoefficients();
  std::vector<double> reduced(costs, costs + model_->getNumCols());
  double bound = 0;
  for (std::size_t index = 0; index < rows_.size(); ++index) {
    const double price = std::max(0.0, model_->getRowPrice()[index]);
    const LpRow& row = rows_[index];
    bound += price * model_->getRowLower()[index];
    for (std::size_t term = 0; term < row.columns.size(); ++term) {
      reduced[row.columns[term]] -= price * row.coefficients[term];
    }
  }
  for (const double cost : reduced) bound += std::min(0.0, cost);
  return bound;
}

}  // namespace flowtime::multicut
