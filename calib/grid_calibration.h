// The mapping from pixels to lengths on the part: scale, aspect, shear, tilt and lens distortion.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "calib/provenance.h"
#include "core/vec2.h"

namespace sigmaray {

// One independent normal error of the mapping: how far it moves each point, as a standard
// deviation.
struct MappingError {
  std::string_view source;  // "scale" or "distortion"
  std::vector<Vec2> shifts_um;
};

struct GridCalibration {
  double pixel_size_um = 0;  // at the image's centre
  Provenance provenance;

  // Axes and origin stay the image's: its centre maps to pixel_size_um times itself.
  Vec2 to_um(Vec2 point_px) const;

  // The parameters' covariance, the target's certificate, and what the mapping fails to describe.
  std::vector<MappingError> errors(std::span<const Vec2> points_px) const;

  // Whether the grid's dots reached this far.
  bool covers(Vec2 point_px) const;
};

}  // namespace sigmaray
