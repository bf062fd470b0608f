// Reads how a plan spreads over several images.
#pragma once

#include "core/formats/toml.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

ViewPlan read_view(const TomlValue& table);

// Each element's `view` or `join`. The plan's views and elements must have been read.
void read_whereabouts(const TomlValue& root, Plan& plan);

// What is looked for in one view's image: its elements, in order and shifted, and [locate] if that
// is among them.
Plan plan_of_view(const Plan& plan, std::size_t view, Vec2 shift_px);

}  // namespace sigmaray
