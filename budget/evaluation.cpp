#include "budget/evaluation.h"

#include "budget/coverage.h"
#include "budget/gum.h"
#include "budget/monte_carlo.h"
#include "core/error.h"

namespace sigmaray {

BudgetResult evaluate_budget(const Budget& budget, int threads) {
  const ModelExpansion model(budget);
  if (!std::isfinite(model.value())) {
    throw SettingsError("{}: the model is not finite at the inputs' values", budget.source);
  }
  BudgetResult result;
  for (std::size_t i = 0; i < budget.inputs.size(); ++i) {
    if (budget.formula.back().inputs[i]) continue;
    result.warnings.push_back(fmt::format("The model does not use {}.", budget.inputs[i].name));
  }
  const std::vector<InputGroup> groups = input_groups(budget);
  propagate_gum(budget, model, groups, result);
  expand_gum(budget, groups, result);
  ThreadPool pool(threads);
  run_monte_carlo(budget, model, groups, pool, result);
  return result;
}

}  // namespace sigmaray
