// Where the part lies in an image, by the plan's [locate] and then its [frame].
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "core/image.h"
#include "edge/grey_noise.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

struct Alignment {
  std::string failure;                // why the part was not found, if it was not
  std::optional<Vec2> shift_px;       // found by [locate]
  std::optional<double> turn_deg;     // by which [frame] turned the plan
  std::vector<ElementPlan> elements;  // the plan's, moved onto the part
  Diagnostics diagnostics;
};

// A rough `noise` will do.
Alignment align(const ImageView& image, const GreyNoise& noise, const Plan& plan);

}  // namespace sigmaray
