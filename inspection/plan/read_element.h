// The part of the plan reader that reads [edge] and [[element]].
#pragma once

#include "core/formats/toml.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

// Gives the settings of [edge] to the element from which every element starts.
void read_edge_defaults(const TomlValue& table, ElementPlan& defaults);

ElementPlan read_element(const TomlValue& table, const ElementPlan& defaults, PlanUse use,
                         bool in_pixels);

}  // namespace sigmaray
