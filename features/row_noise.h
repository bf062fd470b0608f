// The part of a camera's noise that a whole row of pixels shares. It moves all points of a
// horizontal edge together, so that more rays do not shrink it.
//
// Assumes: one offset for each row and frame, independent of the other rows' and of the level.
// Valid: for frames with flat, unclipped stretches, 32 pixels or more in a row. Bands that are
//   several rows high read too low, and noise along columns is not sought.
// Source: our own; test suite NoiseFrameScatter.
#pragma once

#include <span>

#include "core/image.h"
#include "features/noise_curve.h"

namespace sigmaray {

struct RowNoise {
  double sd_grey = 0;  // on the 0..255 scale; 0 where the frames show none beyond chance
  double share = 0;    // of a pixel's variance

  // The curve, with that correlation between neighbours which the rows do not explain.
  NoiseCurve within_rows(NoiseCurve curve) const;
};

// `curve` and `levels` are those of the frames, which are of one size.
RowNoise row_noise_in(std::span<const ImageView> frames, const NoiseCurve& curve, Levels levels);

}  // namespace sigmaray
