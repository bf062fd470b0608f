// A budget's result as text, as JSON, as a printed report and as a picture.
#pragma once

#include <string>

#include "budget/budget.h"
#include "budget/result.h"
#include "core/formats/json.h"
#include "report/html/page.h"
#include "report/raster/raster.h"

namespace sigmaray {

std::string budget_text(const Budget& budget, const BudgetResult& result);
Json budget_json(const Budget& budget, const BudgetResult& result);
std::string budget_html(const Budget& budget, const BudgetResult& result);
Raster draw_pareto_chart(const Budget& budget, const BudgetResult& result);

// Name, value, u, distribution, degrees of freedom, sensitivity, contribution and share.
std::vector<std::string> row_cells(const Budget& budget, const BudgetRow& row);

// Each has a label, the GUM's figure and that of the trials.
std::vector<std::vector<std::string>> method_rows(const Budget& budget, const BudgetResult& result);
// On the methods' agreement, and on a trapezoid, bias or curve.
ReportFacts budget_notes(const Budget& budget, const BudgetResult& result);

// "t" for a normal input with finite degrees of freedom.
inline std::string_view distribution_name(const BudgetInput& input) {
  return std::isinf(input.t_dof()) ? input.shape.name() : "t";
}

// The Monte Carlo result, rounded: with ± U, or with both sides where they differ much.
std::string monte_carlo_statement(const Budget& budget, const MonteCarloResult& result);

}  // namespace sigmaray
