// Reads what a plan says about errors that no image shows, and about its intervals.
#pragma once

#include "core/formats/toml.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

// [thermal], [machine] and [[term]].
BudgetPlan read_budget(const TomlValue& root,
                       const std::vector<CharacteristicPlan>& characteristics);

// `trials`, `digits`, `seed`, `coverage`, `interval` and `k`.
void read_sampling(const TomlValue& root, Plan& plan);

}  // namespace sigmaray
