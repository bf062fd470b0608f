// The law of propagation of uncertainty: u, each input's share and the effective degrees of
// freedom.
//
// Assumes: a model that is linear, or with second-order terms quadratic, over the inputs' spread.
//   In those terms, correlated inputs count as normal.
// Valid: as far as the Monte Carlo result agrees; third derivatives are left out. Without a
//   derivative, the steeper secant over one u stands in, with a warning.
// Source: JCGM 100, 5 and G.4; test suites WorkedBudgets and Budget.
#pragma once

#include <span>

#include "budget/correlation.h"
#include "budget/expansion.h"
#include "budget/result.h"

namespace sigmaray {

// Fills in the rows and the GUM result up to its degrees of freedom. May add warnings.
void propagate_gum(const Budget& budget, const ModelExpansion& model,
                   std::span<const InputGroup> groups, BudgetResult& result);

}  // namespace sigmaray
