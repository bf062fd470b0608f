// The parts of the budget file's reader; budget.cpp calls them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "budget/budget.h"
#include "core/formats/toml.h"

namespace sigmaray {

// A budget file as people type it, made into strict TOML with the same line numbers.
// Keywords go to lower case; typographic quotes, spaces and minus signs become plain;
// numbers lose their quotes, and a decimal comma becomes a point. Throws SettingsError where a
// comma can be read in two ways.
std::string tidy_budget_text(std::string_view text, std::string_view source_name);

// One [[input]] of a budget file.
BudgetInput read_budget_input(const TomlValue& table);

// A list of at least so many numbers.
std::vector<double> read_series(const TomlValue& list, std::size_t fewest);

}  // namespace sigmaray
