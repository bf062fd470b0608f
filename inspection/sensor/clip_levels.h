// Where an image clips, if not at 0 and white: read from the pixels across its contours.
//
// Assumes: a lens rounds both ends of an edge alike, and overshoots where it does not. So a plateau
//   is clipped where no pixel passes it, and either noise is cut off there or the edge meets it in
//   a corner. One that was flat-fielded afterwards has only the corner to show.
// Valid: for a contrast of 16 levels or more. A flat-fielded plateau shows from an overexposure of
//   about 1.3 times, on contours that are curved or slanted. Values that were sharpened or
//   compressed after clipping overshoot, and pass.
// Source: our own; test suite Clipping.
#pragma once

#include <span>

#include "core/image.h"
#include "core/transfer.h"
#include "inspection/contour/choose_contour.h"
#include "inspection/noise/camera_noise.h"

namespace sigmaray {

// In the image's stored values, which `transfer` has coded.
ClipLevels find_clip_levels(const ImageView& image, Transfer transfer,
                            std::span<const Contour> contours);

// Where the noise between frames ends abruptly: the lower end of a plateau that never changes.
std::optional<int> silent_ceiling(const CameraNoise& noise, Levels image);

}  // namespace sigmaray
