// From the GUM's u to its U.
#pragma once

#include <span>

#include "budget/correlation.h"
#include "budget/result.h"

namespace sigmaray {

// Fills in k and U, and the shortcuts for a bias or a curve. Throws SettingsError where the budget
// asks for the k of a trapezoid that does not dominate.
void expand_gum(const Budget& budget, std::span<const InputGroup> groups, BudgetResult& result);

}  // namespace sigmaray
