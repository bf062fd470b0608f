// Searches for the changes to a plan that bring U down to a target.
#pragma once

#include <functional>

#include "inspection/forecast/forecast.h"

namespace sigmaray {

// The plan has one characteristic, whose U is above the target. Tries more points, a tighter
// temperature limit and more points on the reference sphere, each alone and else together.
Advice find_remedies(const Plan& plan, double target,
                     const std::function<Result(const Plan&)>& evaluate);

}  // namespace sigmaray
