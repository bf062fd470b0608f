// Shifts and turns a plan with the part's datums: it measures them and lays their rays anew, until
// they move by less than 1 px or three rounds have passed.
//
// Assumes: a rigid part at the plan's scale.
// Valid: while each datum lies within its search range, and two that give an axis are 5 px apart. A
//   wider turn is found only about a located circle, from a datum circle within [locate]'s reach.
// Source: our own; test suite Datums.
#pragma once

#include <string>

#include "core/diagnostics.h"
#include "core/image.h"
#include "edge/grey_noise.h"
#include "inspection/plan/part_frame.h"

namespace sigmaray {

ElementPlan moved(ElementPlan element, const Pose& motion);

struct DatumMotion {
  std::string failure = "not aligned";  // empty when `motion` is valid
  Pose motion;                          // from the plan's pixels to the image's
  Diagnostics diagnostics;
};

// `shift_px` is what [locate] found, if anything. A rough `noise` will do.
DatumMotion follow_datums(const ImageView& image, const GreyNoise& noise, const Plan& plan,
                          const FramePlan& frame, Vec2 shift_px);

}  // namespace sigmaray
