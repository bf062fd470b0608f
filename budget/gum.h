// The law of propagation of uncertainty (JCGM 100, 5 and G.4).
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
