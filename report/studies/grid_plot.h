// The picture of a grid calibration: each dot's residual as an arrow, before and after.
#pragma once

#include "calib_fit/grid_fit.h"
#include "report/raster/raster.h"

namespace sigmaray {

Raster draw_grid_residuals(const GridFit& fit);

}  // namespace sigmaray
