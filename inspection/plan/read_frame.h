// Reads a plan's [frame].
#pragma once

#include "core/formats/toml.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

FramePlan read_frame(const TomlValue& table, const std::vector<ElementPlan>& elements);

}  // namespace sigmaray
