// The errors of points that come from images, beyond each point's own scatter.
#pragma once

#include "inspection/evaluation/machine_coordinates.h"

namespace sigmaray {

// What is left open by the correction of a circle's curvature; 0 for other elements.
double curvature_u_px(const ElementPoints& element);

// Those of each frame, of the edge's place in the grey values, and of the mapping to lengths.
void add_image_errors(const Plan& plan, const Projection& projection, MachinePoints& points);

// Where the stage stood for each image, and how the camera is turned against it.
void add_stage_errors(const MachinePlan& machine, const Projection& projection,
                      MachinePoints& points);

}  // namespace sigmaray
