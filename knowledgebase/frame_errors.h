// Errors that move all points of a frame together, as independent modes. Sizes are standard
// deviations.
//
// Assumes: normal errors, drawn anew for each frame, of which only shake in x and y are correlated.
// Valid: for small turns and magnifications, as they are taken to first order.
// Source: our own; test suites Train and TrainedModel.
#pragma once

#include <vector>

#include "core/error_source.h"
#include "core/vec2.h"

namespace sigmaray {

// One such error. Turning and magnifying are about the image's centre.
struct FrameMode {
  ErrorSource source = ErrorSource::kShake;
  Vec2 shift_px;
  double rotation_rad = 0;
  double magnification = 0;
  double to_bright_px = 0;

  // `to_bright` is the unit vector toward the edge's bright side.
  Vec2 at(Vec2 from_centre_px, Vec2 to_bright) const {
    return shift_px + rotation_rad * perpendicular(from_centre_px) +
           magnification * from_centre_px + to_bright_px * to_bright;
  }
};

struct FrameErrors {
  double shake_x_px = 0;
  double shake_y_px = 0;
  double shake_correlation = 0;
  double rotation_rad = 0;
  double magnification = 0;       // focus breathing
  double to_bright_px = 0;        // flicker, which moves an edge only where it clips
  bool turns_about_part = false;  // as where a lone line tilts, and not about the image's centre

  // Those that are not zero. They are independent of each other. `part_px` is the centroid of the
  // points, from the image's centre.
  std::vector<FrameMode> modes(Vec2 part_px = {}) const;
};

// Those of both; the second's are all put down to drift.
std::vector<FrameMode> modes_of(const FrameErrors& each_frame, const FrameErrors& drift,
                                Vec2 part_px);

inline Vec2 image_centre_px(int width, int height) {
  return {(width - 1) / 2.0, (height - 1) / 2.0};
}

}  // namespace sigmaray
