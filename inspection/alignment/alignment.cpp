#include "inspection/alignment/alignment.h"

#include "inspection/alignment/follow_datums.h"
#include "inspection/alignment/locate.h"

namespace sigmaray {

Alignment align(const ImageView& image, const GreyNoise& noise, const Plan& plan) {
  Alignment alignment{.elements = plan.elements};
  Pose& motion = alignment.motion;
  if (plan.locate) {
    const ElementPlan& element = plan.elements[plan.locate->element];
    const Location location = locate(image, noise, element, plan.locate->reach_px);
    alignment.diagnostics = location.diagnostics;
    if (!location.failure.empty()) {
      alignment.failure = fmt::format("'{}' was not located: {}", element.name, location.failure);
      return alignment;
    }
    alignment.shift_px = motion.origin = location.shift_px;
  }
  if (plan.frame) {
    const DatumMotion datums = follow_datums(image, noise, plan, *plan.frame, motion.origin);
    alignment.diagnostics.merge(datums.diagnostics);
    if (datums.failure.empty()) {
      motion = datums.motion;
      alignment.turn_deg = motion.turn_deg();
    } else {
      alignment.diagnostics.add("plan-not-turned", "the plan was not turned with the part: {}",
                                datums.failure);
    }
  }
  for (ElementPlan& element : alignment.elements) element = moved(std::move(element), motion);
  return alignment;
}

}  // namespace sigmaray
