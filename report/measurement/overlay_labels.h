// Element names on the overlay's picture.
#pragma once

#include "inspection/result.h"
#include "report/raster/backdrop.h"

namespace sigmaray::overlay {

// Puts each name at the end of one of its element's rays, where it hides the least.
void draw_labels(Canvas& canvas, const Result& result, const Viewport& viewport, double ui);

}  // namespace sigmaray::overlay
