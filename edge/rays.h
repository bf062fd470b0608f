// Search rays across a nominal contour.
#pragma once

#include <vector>

#include "edge/settings.h"

namespace sigmaray {

// Outward and evenly spaced. An arc has a ray at each of its ends.
std::vector<Ray> circle_rays(Vec2 centre_px, double radius_px, double from_deg, double span_deg,
                             int count, double reach_px);

// One at each end and evenly between, a quarter turn from `from_px`→`to_px`.
std::vector<Ray> line_rays(Vec2 from_px, Vec2 to_px, int count, double reach_px);

}  // namespace sigmaray
