// Grey noise, estimated from images. Only flat, unclipped areas count, as shake inflates the
// variance on edges and clipping removes it.
#pragma once

#include <span>

#include "core/image.h"
#include "features/noise_curve.h"

namespace sigmaray {

// From two or more frames of one scene, of which parts may move and whose brightness may flicker.
// Throws DataError for frames of different sizes, or with no noise to be seen.
NoiseCurve noise_from_frames(std::span<const ImageView> frames);

// From the flat areas of one image, where texture and fixed pattern read as noise.
NoiseCurve noise_from_image(const ImageView& image);

}  // namespace sigmaray
