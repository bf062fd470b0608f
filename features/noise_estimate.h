// A camera's noise curve, in stored values, estimated from a series of frames or from one image.
//
// Assumes: noise depends on the level alone, and flat, unclipped areas show it: shake inflates the
//   variance on edges, and clipping removes it.
// Valid: over the levels that the scene shows. Frames must give 100 degrees of freedom. One image
//   reads high on texture; if clipping hides its noise, 4 greys at mid-grey are assumed.
// Source: our own, in place of the one figure from ten frames of Weißensee 2011, §5.1.3; test
//   suites NoiseFromFrames, NoiseFromImage and NoiseOutsideData.
#pragma once

#include <span>

#include "core/image.h"
#include "core/vec2.h"
#include "features/noise_curve.h"

namespace sigmaray {

// So many frames of this size are worth reading: 40, or fewer if they are large.
std::size_t max_noise_frames(std::size_t pixels);

// From two or more frames of one scene, of which parts may move and whose brightness may flicker.
// Repeated frames count once. Levels that no flat area shows are taken from the edges.
// Throws DataError for frames of different sizes, or with no noise to be seen.
NoiseCurve noise_from_frames(std::span<const ImageView> frames);

// From the flat areas of one image, where texture and fixed pattern read as noise.
// It reads a fixed number of patches spread over the image, and 5 x 5 pixels round each of
// `places`: give points on the plateaus beside the edges, so that a small part is not missed.
// Without places the figure is rougher and cheaper. The variance is never below that of rounding to
// one level.
NoiseCurve noise_from_image(const ImageView& image, std::span<const Vec2> places = {});

}  // namespace sigmaray
