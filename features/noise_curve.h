// A camera's temporal grey noise: its variance by the stored value, linear between knots. These
// need not lie on one line, as some cameras use a non-linear code.
//
// Assumes: outside the knots, noise that does not fall with the level; a gamma curve can break
//   that.
// Valid: between the knots. Below them the variance stays constant. Above, their slope holds as far
//   again as they span, and then it grows at least like shot noise.
// Source: our own; test suite NoiseCurve.
#pragma once

#include <vector>

namespace sigmaray {

struct NoiseKnot {
  double value = 0;     // a stored pixel value
  double variance = 0;  // in stored values, squared
};

struct NoiseCurve {
  std::vector<NoiseKnot> knots;  // by rising value; at least one
  // Between the noise of neighbouring pixels, as demosaicing and compression leave it.
  double correlation_x = 0;
  double correlation_y = 0;

  double variance_at(double value) const;

  // Whether the value lies so far outside the knots that its variance is assumed, not measured.
  bool is_extrapolated(double value) const;
};

}  // namespace sigmaray
