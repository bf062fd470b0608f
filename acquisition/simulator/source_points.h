// The points of a round source that Abbe's sum runs over.
//
// Assumes: the source is evenly bright.
// Valid: for the sources that Optics::validate() accepts.
// Source: Gauss-Legendre rings about the lens's axis; test suite Diffraction.
#pragma once

#include <vector>

#include "core/vec2.h"

namespace sigmaray {

struct SourcePoint {
  Vec2 direction;     // in apertures of the lens
  double weight = 0;  // in proportion to the area that it stands for
};

std::vector<SourcePoint> source_points(double aperture, Vec2 tilt);

}  // namespace sigmaray
