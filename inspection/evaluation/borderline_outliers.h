// What bumps on the verge of being outliers add to u, as they come and go from frame to frame.
#pragma once

#include "inspection/result.h"

namespace sigmaray {

// How much they make a form value, or the size of a touching circle, scatter.
double borderline_sd(const ElementResult& element, const CharacteristicPlan& wanted);

}  // namespace sigmaray
