// Reads a plan's [[characteristic]].
#pragma once

#include "core/toml.h"
#include "inspection/plan.h"

namespace sigmaray {

// The element that `reference` names.
std::size_t element_index(const TomlValue& reference, const std::vector<ElementPlan>& elements);

CharacteristicPlan read_characteristic(const TomlValue& table,
                                       const std::vector<ElementPlan>& elements);

}  // namespace sigmaray
