// One frame with all that a display draws on it, in one piece, so that the two cannot be mixed up.
#pragma once

#include <optional>
#include <string>

#include "service/station/station.h"

namespace sigmaray {

struct NamedRay {
  std::string element;
  std::size_t number = 0;
};

struct SnapshotOptions {
  int max_side = 2048;          // a larger image is reduced by a whole factor
  std::optional<NamedRay> ray;  // passed over if this frame has no such ray
};

// A line of JSON, then the picture: one byte a pixel, 255 where the camera clips. `frame` must have
// an image. Of a plan with several views, it is the last view's.
std::string encode_snapshot(const Station::Latest& frame, const SnapshotOptions& options);

}  // namespace sigmaray
