// The measured image with its rays, points and fits, and the results beside it.
#pragma once

#include "core/image.h"
#include "inspection/result.h"
#include "report/raster/raster.h"

namespace sigmaray {

// `image` is the one that gave `result`; it is enlarged or reduced to a legible size. Throws
// DataError if it is empty. Safe to call from several threads.
Raster draw_overlay(const ImageView& image, const Result& result);

// The same for a printed page: the picture and its legend alone, with larger marks.
Raster draw_marked_image(const ImageView& image, const Result& result);

}  // namespace sigmaray
