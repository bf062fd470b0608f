// The errors of points that come from images, beyond each point's own scatter.
//
// Assumes: each is normal and drawn once a trial, so that more rays do not shrink it. The edge
//   offset is one error for all elements and views; a frame's errors are drawn for each view.
// Valid: as far as calib/edge_offset.h is. The pixel grid's term was sized on simulated edges, and
//   that for rays that come and go covers only a part of their scatter on rough real ones.
// Source: our own, with the stage's A/3 from Hernla 2008 on industrial practice; test suites
//   Coverage, Budget and Views.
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
