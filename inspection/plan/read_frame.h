// Reads a plan's [frame].
#pragma once

#include "core/toml.h"
#include "inspection/plan.h"

namespace sigmaray {

FramePlan read_frame(const TomlValue& table, const std::vector<ElementPlan>& elements);

}  // namespace sigmaray
