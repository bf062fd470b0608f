// Finds a part that is not where the plan expects it: the shift of one element, in pixels.
//
// Assumes: the element has about its nominal size, and a line or arc about its direction.
// Valid: within `reach_px`, where 60 % of the rays in view meet a circle, 50 % a line or 85 % a
//   point's edge, far beyond chance; otherwise it fails. Of like circles the nearest is taken, with
//   a warning.
// Source: our own; test suites Locate and LocateOutsideData.
#pragma once

#include <string>

#include "core/diagnostics.h"
#include "core/image.h"
#include "edge/grey_noise.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

struct Location {
  std::string failure = "not searched";  // empty when found
  Vec2 shift_px;                         // from the nominal element to the one in the image
  Diagnostics diagnostics;
};

// A line or a point tells only the shift along its rays. A rough `noise` will do.
Location locate(const ImageView& image, const GreyNoise& noise, const ElementPlan& element,
                double reach_px);

}  // namespace sigmaray
