// A budget's result as text, as JSON and as a picture.
#pragma once

#include <string>

#include "budget/budget.h"
#include "budget/result.h"
#include "core/json.h"
#include "report/raster.h"

namespace sigmaray {

std::string budget_text(const Budget& budget, const BudgetResult& result);
Json budget_json(const Budget& budget, const BudgetResult& result);
Raster draw_pareto_chart(const Budget& budget, const BudgetResult& result);

// "t" for a normal input with finite degrees of freedom.
inline std::string_view distribution_name(const BudgetInput& input) {
  return std::isinf(input.t_dof()) ? input.shape.name() : "t";
}

// The Monte Carlo result, rounded: with ± U, or with both sides where they differ much.
std::string monte_carlo_statement(const Budget& budget, const MonteCarloResult& result);

}  // namespace sigmaray
