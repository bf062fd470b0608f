// The edge offset is not the same everywhere, since light is uneven and never quite upright. So a
// part of it reaches centres, distances, angles and form, and no calibration of its mean removes
// it.
//
// Assumes: unseen, it varies by a twelfth of its size: in up to three waves round a circle, along a
//   line, and with an edge's direction. What widths and greys show along a contour comes on top.
// Valid: for a backlight that is even to about 10 % across a feature.
// Source: our own; test suite Benches.
#pragma once

#include "inspection/evaluation/machine_coordinates.h"

namespace sigmaray {

void add_edge_variation(const Projection& projection, MachinePoints& points);

}  // namespace sigmaray
