// What a camera does to a frame between its sensor and its file.
//
// Assumes: in this order, the sensor saturates at white, the transfer curve and an unsharp mask
//   apply, and the values are clipped and rounded.
// Valid: for a CameraModel that validate() accepts.
// Source: our own; test suite Readout.
#pragma once

#include <vector>

#include "acquisition/simulator/simulator.h"

namespace sigmaray {

// `greys` are the sensor's, with their noise, row by row.
Image read_out(std::vector<double> greys, int width, int height, const CameraModel& camera);

}  // namespace sigmaray
