#pragma once

#include <vector>

#include "budget/budget.h"
#include "core/formats/toml.h"

namespace sigmaray {

// One [[input]] of a budget file.
BudgetInput read_budget_input(const TomlValue& table);

// A list of at least so many numbers.
std::vector<double> read_series(const TomlValue& list, std::size_t fewest);

}  // namespace sigmaray
