// Reads a plan's [[characteristic]].
#pragma once

#include "core/formats/toml.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

// The element that `reference` names.
std::size_t element_index(const TomlValue& reference, const std::vector<ElementPlan>& elements);

// [x, y] in the plan's unit.
Vec2 read_place(const TomlValue& value);

// `plan` has its elements and its frame.
CharacteristicPlan read_characteristic(const TomlValue& table, const Plan& plan);

}  // namespace sigmaray
