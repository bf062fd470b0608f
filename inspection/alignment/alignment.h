// Where the part lies in an image, by the plan's [locate] and then its [frame], in pixels.
//
// Assumes: a rigid part at the plan's scale. The result only lays the rays; it is no measurement.
// Valid: within [locate]'s reach; a part that is not located is a failure. Where the datums are not
//   found, the plan is only shifted, with a warning.
// Source: our own; test suites Locate and Datums.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "core/image.h"
#include "edge/grey_noise.h"
#include "inspection/plan/part_frame.h"

namespace sigmaray {

struct Alignment {
  std::string failure;                // why the part was not found, if it was not
  std::optional<Vec2> shift_px;       // found by [locate]
  std::optional<double> turn_deg;     // by which [frame] turned the plan
  Pose motion;                        // both together, from the plan's pixels to the image's
  std::vector<ElementPlan> elements;  // the plan's, moved onto the part
  Diagnostics diagnostics;
};

// A rough `noise` will do.
Alignment align(const ImageView& image, const GreyNoise& noise, const Plan& plan);

}  // namespace sigmaray
