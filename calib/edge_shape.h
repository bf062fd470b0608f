// The shape of a contour's grey profile, which tells of the light, the part's wall and the camera.
//
// The profile p rises from 0 to 1. A distance t is taken from its middle toward the bright side, in
// widths. Each figure is a mean over a band of t, one width wide.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "core/vec2.h"

namespace sigmaray {

struct EdgeShape {
  double width_px = 0;   // half the distance from 16 % to 84 %
  double middle_px = 0;  // from the contour's points to 50 %, toward the bright side
  // p(t) + p(−t) − 1 about t = 1, 2 and 3. A profile with point symmetry has 0.
  std::array<double, 3> even{};
  // p(t) − p(−t) about t = 2 and 3, less a Gaussian step's. Diffraction's long tails lower it.
  std::array<double, 2> odd{};
  double noise = 0;           // the standard uncertainty of each of these five
  double slope = 0;           // of the light across the edge, in contrasts a pixel
  double second_step_px = 0;  // from the points to the farther of two steps; 0 for a single one

  double asymmetry() const { return std::hypot(even[0], even[1], even[2]) / std::sqrt(3.0); }
  // As much of it as neither noise nor sloping light explains.
  double sure_asymmetry() const {
    return std::max(0.0, asymmetry() - 2 * noise - kAsymmetryPerSlope * std::abs(slope) * width_px);
  }

  // A slope of 1 a width lowers the three bands by 1.2, 2 and 1.2, as the plateau is read at 4.25.
  static constexpr double kAsymmetryPerSlope = 1.5;
};

}  // namespace sigmaray
