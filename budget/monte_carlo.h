// The propagation of distributions: mean, u and intervals of the model's trials, and their check on
// the GUM result.
//
// Assumes: single precision will do for the trials' deviations from the model's value.
// Valid: for any model that is finite in every trial; otherwise SettingsError is thrown. A t input
//   with 2 degrees of freedom or fewer leaves no u, and the value is then the median.
// Source: JCGM 101, with 7.7, 7.9 and 8.2; test suites WorkedBudgets and Budget.
#pragma once

#include <span>

#include "budget/correlation.h"
#include "budget/expansion.h"
#include "budget/result.h"
#include "core/thread_pool.h"

namespace sigmaray {

// Adds to a result that has its GUM part.
void run_monte_carlo(const Budget& budget, const ModelExpansion& model,
                     std::span<const InputGroup> groups, ThreadPool& pool, BudgetResult& result);

}  // namespace sigmaray
