// The formula that takes pixels to places on the part: radial and tangential distortion, tilt,
// shear and scale, in that order.
//
// Assumes: a flat part, and distortion that is a polynomial about one lens centre.
// Valid: where the terms were fitted. Beyond, the polynomial of degree up to 13 can run away, and
//   nothing here checks that.
// Source: docs/setup/calibration.md gives each step; test suite Grid.
#pragma once

#include <array>
#include <cstddef>

#include "core/vec2.h"

namespace sigmaray {

// All terms are dimensionless, and 0 where there is nothing to correct. Positions count from the
// image's centre, in half diagonals.
enum GridTerm : std::size_t {
  kScaleTerm,   // logarithm of a factor on the pixel size
  kAspectTerm,  // logarithm of a pixel's height over its width
  kShearTerm,
  kTiltXTerm,
  kTiltYTerm,
  kLensCentreXTerm,
  kLensCentreYTerm,
  kTangentialXTerm,
  kTangentialYTerm,
  kFirstRadialTerm,  // of r^3; those of r^5 and so on follow
};
constexpr std::size_t kRadialTermCount = 6;
constexpr std::size_t kGridTermCount = kFirstRadialTerm + kRadialTermCount;
using GridTerms = std::array<double, kGridTermCount>;

// Leaves the image's centre in place, and the x axis there unturned.
class GridMapping {
 public:
  GridMapping(const GridTerms& terms, int image_width, int image_height);

  // In pixels of the nominal size.
  Vec2 operator()(Vec2 point_px) const;

  // The same with `step` times `direction` added to the terms.
  GridMapping moved(const GridTerms& direction, double step) const;

  Vec2 lens_centre_px() const { return centre_px_ + reach_px_ * lens_centre_; }

 private:
  double radial_factor(double radius_squared) const;

  GridTerms terms_;
  int image_width_;
  int image_height_;
  Vec2 centre_px_;
  double reach_px_;
  Vec2 lens_centre_;
  double central_factor_;   // of the radial terms, at the image's centre
  double central_stretch_;  // what they add there toward the lens's centre
  Vec2 axis_scales_;
};

}  // namespace sigmaray
