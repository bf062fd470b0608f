// What bumps on the verge of being outliers add to u, as they come and go from frame to frame: the
// variance p·(1 − p)·jump² for each, with the jump from fitting again with or without it.
//
// Assumes: bumps come and go independently, and their jumps add up.
// Valid: for the bumps that find_outliers() and try_unsteady_rays() list, at most four each.
//   One whose jump cannot be evaluated adds nothing.
// Source: our own; test suite Borderline.
#pragma once

#include <span>
#include <vector>

#include "inspection/evaluation/machine_coordinates.h"
#include "inspection/result.h"

namespace sigmaray {

// How much they make a form value, or the size of a touching circle, scatter.
double borderline_sd(const ElementResult& element, const CharacteristicPlan& wanted);

// For add_pull_errors(), from the origins of one element's fit. A ray without a point hands its
// share to the nearest point. `scale` is the length of a pixel.
std::vector<double> pull_sds(std::span<const PointOrigin> origins, double scale);

}  // namespace sigmaray
