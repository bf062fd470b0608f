#include "features/noise_curve.h"

#include <algorithm>
#include <cmath>

namespace sigmaray {
namespace {

// A plateau within this many standard deviations of zero shows read noise, which does not grow.
constexpr double kMinLevelInSd = 4;

// The knots' own slope holds as far as they span. Beyond, all the noise is taken to be shot noise.
double variance_above(const NoiseKnot& first, const NoiseKnot& last, double value) {
  const double span = last.value - first.value;
  const double slope = span > 0 ? std::max((last.variance - first.variance) / span, 0.0) : 0;
  const double distance = value - last.value;
  const double variance = last.variance + slope * distance;
  if (distance <= span || last.variance <= 0) return variance;
  const double level = std::max(last.value, kMinLevelInSd * std::sqrt(last.variance));
  return variance + std::max(last.variance / level - slope, 0.0) * (distance - span);
}

}  // namespace

double NoiseCurve::variance_at(double value) const {
  if (!(value > knots.front().value)) return knots.front().variance;
  if (value >= knots.back().value) return variance_above(knots.front(), knots.back(), value);
  const auto above = std::ranges::upper_bound(knots, value, {}, &NoiseKnot::value);
  const NoiseKnot& below = *(above - 1);
  const double share = (value - below.value) / (above->value - below.value);
  return below.variance + share * (above->variance - below.variance);
}

bool NoiseCurve::is_extrapolated(double value) const {
  const double span = knots.back().value - knots.front().value;
  const auto reach = [span](const NoiseKnot& knot) {
    return std::max({span / 4, knot.value / 4, 4 * std::sqrt(knot.variance)});
  };
  return value < knots.front().value - reach(knots.front()) ||
         value > knots.back().value + reach(knots.back());
}

}  // namespace sigmaray
