#pragma once

#include "budget/budget.h"
#include "budget/result.h"

namespace sigmaray {

// The GUM and Monte Carlo results, the same for any number of threads (0: one a core).
// Throws SettingsError where the model is not finite or a correlation cannot be drawn.
BudgetResult evaluate_budget(const Budget& budget, int threads = 1);

}  // namespace sigmaray
