// What bumps on the verge of being outliers add to u, as they come and go from frame to frame: the
// variance p·(1 − p)·jump² for each, with the jump from fitting again with or without it.
//
// Assumes: bumps come and go independently, and their jumps add up.
// Valid: for the bumps that find_outliers() lists, at most four a contour. One whose jump cannot be
//   evaluated adds nothing.
// Source: our own; test suite Borderline.
#pragma once

#include "inspection/result.h"

namespace sigmaray {

// How much they make a form value, or the size of a touching circle, scatter.
double borderline_sd(const ElementResult& element, const CharacteristicPlan& wanted);

}  // namespace sigmaray
