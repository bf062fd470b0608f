// Lays the search rays evenly across an element's nominal contour, in pixels.
//
// Assumes: the element has been moved onto the part, if that was needed.
// Valid: for any count. A circle or line is scanned on at least 48 rays; a point has one.
// Source: our own; test suites Contour and ElementPoints.
#pragma once

#include <vector>

#include "inspection/plan/plan.h"

namespace sigmaray {

// Rays in order along the contour. Each starts on the element's nominal shape, at a right angle.
struct SearchRays {
  std::vector<Ray> rays;
  std::size_t stride =
      1;  // every so many give a point; the rest help to tell a contour from chance
};

// Those that give the element's points.
std::vector<Ray> element_rays(const ElementPlan& element);

// The same, with more between them where they are too few to tell a contour from chance.
SearchRays lay_rays(const ElementPlan& element);

}  // namespace sigmaray
