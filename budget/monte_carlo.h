// The propagation of distributions (JCGM 101), and its check on the GUM result.
#pragma once

#include <span>

#include "budget/correlation.h"
#include "budget/expansion.h"
#include "budget/result.h"
#include "core/thread_pool.h"

namespace sigmaray {

// Adds to a result that has its GUM part. Throws SettingsError if a trial is not finite.
void run_monte_carlo(const Budget& budget, const ModelExpansion& model,
                     std::span<const InputGroup> groups, ThreadPool& pool, BudgetResult& result);

}  // namespace sigmaray
