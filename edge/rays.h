// Search rays at right angles to a nominal circle, arc or line, evenly spaced, in pixels.
//
// Assumes: angles run from +x toward +y, and a line's ends differ.
// Valid: from one ray on, which lies at the start. A span of 360° or more counts as closed.
// Source: plane geometry; test suite Rays.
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
