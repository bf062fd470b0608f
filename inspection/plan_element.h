// The part of the plan reader that reads [edge] and [[element]].
#pragma once

#include "core/toml.h"
#include "inspection/plan.h"

namespace sigmaray {

// An element with the settings of [edge], from which every element starts.
ElementPlan read_edge_defaults(const TomlValue& table);

ElementPlan read_element(const TomlValue& table, const ElementPlan& defaults);

}  // namespace sigmaray
