// Finds a part that is not where the plan expects it.
#pragma once

#include <string>
#include <vector>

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
