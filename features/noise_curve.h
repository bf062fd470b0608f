// A camera's temporal grey noise as a function of the grey level.
#pragma once

#include <vector>

namespace sigmaray {

struct NoiseKnot {
  double value = 0;     // a stored pixel value
  double variance = 0;  // in stored values, squared
};

// Linear between the knots, which need not lie on one line: some cameras use a non-linear code.
struct NoiseCurve {
  std::vector<NoiseKnot> knots;  // by rising value; at least one
  // Between the noise of neighbouring pixels, as demosaicing and compression leave it.
  double correlation_x = 0;
  double correlation_y = 0;

  // Cautious outside the knots: constant below them, and growing like shot noise above.
  double variance_at(double value) const;

  // Whether the value lies so far outside the knots that its variance is assumed, not measured.
  bool is_extrapolated(double value) const;
};

}  // namespace sigmaray
