// Spots that may be the dots of a grid, found without knowing their size or the lighting.
#pragma once

#include <vector>

#include "core/image.h"
#include "core/vec2.h"

namespace sigmaray {

struct Blob {
  Vec2 centre_px;  // rough
  double radius_px = 0;
  double inside = 0;  // stored values
  double outside = 0;
};

// One list for each octave of size and for dark and bright spots. A dot may be in several lists.
std::vector<std::vector<Blob>> find_blobs(const ImageView& image);

}  // namespace sigmaray
