// Splits the movements of a session's edges into each ray's own and what is common to a frame: a
// weighted least-squares fit of a shift, a turn, a magnification and a shift toward the bright
// side.
//
// Assumes: small motions, and weights that give the rays' own noise about one variance.
// Valid: for the motions that the rays tell apart, which is seldom all five. So it is kept in
//   orthonormal coordinates, and one that adds nothing stays 0. Needs a track.
// Source: our own; test suites Scatter and Train.
#pragma once

#include <span>
#include <vector>

#include "core/linear_algebra.h"
#include "knowledgebase/frame_errors.h"
#include "knowledgebase/scatter/ray_correlation.h"

namespace sigmaray {

constexpr std::size_t kMotions = 5;
using MotionVector = Vector<kMotions>;  // unused coordinates are 0
using MotionMatrix = Matrix<kMotions>;

struct RayTrack {
  Vec2 from_centre_px;
  Vec2 direction;
  int bright_side = 1;
  double weight = 0;               // 1 over its expected scatter in pixels
  std::vector<double> offsets_px;  // one a frame; NaN where it failed

  double moved_by(const FrameMode& mode) const {
    return dot(direction, mode.at(from_centre_px, bright_side * direction));
  }
};

struct Motion {
  // `cuts` are the frames at which the part has moved. Between cuts, everything has mean 0.
  Motion(std::span<const RayTrack> tracks, std::span<const std::size_t> cuts);

  std::vector<MotionVector> basis;                // one a ray
  std::vector<MotionVector> common;               // one a frame
  std::vector<std::vector<double>> residuals_px;  // by ray and frame; NaN where it failed
  std::vector<int> freedom;                       // of each ray's mean-free offsets

  MotionVector coordinates(std::span<const RayTrack> tracks, const FrameMode& mode) const;

  // What noise of unit weighted variance leaves in `common`, as a covariance, and in each ray's
  // residuals, as a share.
  struct NoiseSplit {
    MotionMatrix common{};
    std::vector<double> kept;
  };
  NoiseSplit split_noise(const RayCorrelation& correlation) const;
};

}  // namespace sigmaray
