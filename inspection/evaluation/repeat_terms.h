// What noise frames and sessions add to a measurement beyond the motion of whole frames: row noise,
// and each characteristic's observed scatter. Where the prediction falls short of that, the rest is
// added. Where the frames' motion overstates it, as when one edge moved by itself and was taken for
// shake, that motion counts for less.
//
// Assumes: a characteristic with the same key scatters as it did then.
// Valid: observed scatter counts for plans of one image only.
// Source: our own, on knowledgebase/observed_scatter.h; test suite NoiseFrameScatter.
#pragma once

#include <string>

#include "inspection/evaluation/machine_coordinates.h"

namespace sigmaray {

// Names what is measured, and with which rays: "x by least-squares of bore (60 rays, 251 px)".
std::string scatter_key(const Plan& plan, const CharacteristicPlan& wanted);

// The root mean square of the grey-noise term over the points that it rests on; 0 without any.
double point_u_px(const Plan& plan, const CharacteristicPlan& wanted,
                  std::span<const ElementResult> elements);

// The characteristic's unit for one pixel; 1 for an angle.
double value_per_pixel(const CharacteristicPlan& wanted, double unit_per_pixel);

void add_repeat_terms(const Plan& plan, const Projection& projection,
                      std::span<const ImagePoints> views, MachinePoints& points);

}  // namespace sigmaray
