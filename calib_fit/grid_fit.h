// From the dots of one or more images to a calibration.
#pragma once

#include <optional>
#include <string>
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

// The grid lies in the same plane in every image. Throws DataError where the images differ in size
// or do not show one square grid.
GridFit fit_grid(std::vector<GridView> views, double pitch_um, std::optional<double> u_pitch_um);

}  // namespace sigmaray
