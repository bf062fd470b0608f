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
  double dark_share = 0;      // the dark grey over the bright one
  double noise_rise = 1;      // the bright plateau's noise over the dark one's; 1 if unsure
  double second_step_px = 0;  // from the points to the farther of two steps; 0 for a single one

  // Without the pixel's own width.
  double optical_width_px() const { return std::sqrt(std::max(0.0, square(width_px) - 1.0 / 12)); }
  double asymmetry() const { return std::hypot(even[0], even[1], even[2]) / std::sqrt(3.0); }
  // The most lopsided band, as far as neither noise nor sloping light explains it. A slope of 1 a
  // width lowers the second band by 2, as the plateau is read about 4 widths out.
  double sure_asymmetry() const {
    const double peak = std::max({std::abs(even[0]), std::abs(even[1]), std::abs(even[2])});
    return std::max(0.0, peak - 2.5 * noise - 2 * std::abs(slope) * width_px);
  }
};

}  // namespace sigmaray
