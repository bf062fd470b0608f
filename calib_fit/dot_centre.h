// A dot's centre to a small fraction of a pixel.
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

// Fits a blurred ellipse under light that may slope. Empty for a dot that is not round or that the
// image's border cuts.
std::optional<GridDot> fit_dot(const ImageView& image, const LatticeDot& rough);

}  // namespace sigmaray
