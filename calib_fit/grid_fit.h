// From the dots of one or more images to a calibration: least squares of the mapped dots against a
// perfect grid, with only those terms of distortion that the dots give evidence of.
//
// Assumes: one flat, square grid, which lies in the same plane in every image.
// Valid: for images of one size, spacings that differ by at most 5 % between directions, and
//   residuals of at most 5 % of the pitch (rms). Otherwise DataError is thrown.
// Source: our own, with terms chosen by Mallows's rule; test suites Grid and GridOutsideData.
#pragma once

#include <optional>
#include <vector>

#include "calib/grid_calibration.h"
#include "calib_fit/grid_detection.h"
#include "core/diagnostics.h"

namespace sigmaray {

// How far a dot is from where a perfect grid has it.
struct DotResidual {
  Vec2 centre_px;
  Vec2 before_px;  // with scale and pose alone
  Vec2 after_px;
};

struct GridFit {
  GridCalibration calibration;  // without provenance
  std::vector<DotResidual> residuals;
  std::vector<Vec2> strays_px;  // dots that were left out
  Diagnostics diagnostics;
};

GridFit fit_grid(std::vector<GridView> views, double pitch_um, std::optional<double> u_pitch_um);

}  // namespace sigmaray
