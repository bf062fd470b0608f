// A dot's centre in pixels, by least squares of a blurred ellipse on the grey values along its
// outline.
//
// Assumes: a logistic edge, light that slopes linearly, and the same noise in every pixel.
// Valid: for a whole, round dot. Empty where the image's border cuts it, its outline's fourth
//   harmonic exceeds 7 % of the radius, or the fit does not settle within half a radius of the
//   start.
// Source: our own; test suite Grid.
#pragma once

#include <optional>

#include "calib_fit/dot_lattice.h"
#include "core/image.h"

namespace sigmaray {

struct GridDot {
  Vec2 centre_px;
  double radius_px = 0;
  Vec2 oval_px;  // the outline's second harmonic: of the cosine and of the sine

  double radius_toward(Vec2 direction) const;
};

std::optional<GridDot> fit_dot(const ImageView& image, const LatticeDot& rough);

}  // namespace sigmaray
