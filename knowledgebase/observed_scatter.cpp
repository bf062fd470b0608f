#include "knowledgebase/observed_scatter.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "core/vec2.h"

namespace sigmaray {
namespace {

// From 0 at the limit of chance to 1 a standard deviation beyond it, so that nothing jumps.
double excess_weight(double observed, double predicted, double freedom) {
  if (!(observed > predicted)) return 0;
  const double ratio = square(observed / predicted);
  if (!std::isfinite(ratio)) return 1;
  const double deviate = std::sqrt(freedom * (ratio - 1 - std::log(ratio)));  // likelihood ratio
  return std::clamp(deviate - chance_limit(freedom), 0.0, 1.0);
}

}  // namespace

// The fewer the frames, the more a false finding adds, so the rarer it must be. By the chi-square
// distribution, this limit lets false findings add about 0.5 % to u_repeat on average, whatever the
// number of frames. Beyond three standard deviations they are too rare to matter.
double chance_limit(double freedom) { return std::min(3.0, 1 + 10 / freedom); }

double few_frames_widening(double freedom, double correlation) {
  constexpr double kNormalFactor = 1.959964;
  // A convention: a steady drift has a correlation near 1 and yet repeats closely, so correlation
  // alone widens by no more than the quarter that six degrees of freedom give.
  constexpr double kMinCorrelatedFreedom = 6;
  // Bartlett's formula for the variance of a first-order autoregression.
  const double effective = freedom * (1 - square(correlation)) / (1 + square(correlation));
  const double counted = std::max({1.0, effective, std::min(freedom, kMinCorrelatedFreedom)});
  return boost::math::quantile(boost::math::students_t(counted), 0.975) / kNormalFactor;
}

bool ObservedScatter::shows_excess() const {
  return freedom >= 1 && point_u_px > 0 && excess_weight(sd, predicted, freedom) > 0;
}

double ObservedScatter::shortfall(double u_repeat, double now_point_u_px, bool independent) const {
  if (!shows_excess()) return 0;
  const double seen =
      std::sqrt(square(sd) - square(predicted) + square(predicted * now_point_u_px / point_u_px));
  double weight = excess_weight(sd, predicted, freedom);
  if (independent) weight = std::min(weight, excess_weight(seen, u_repeat, freedom));
  const double widened = seen * few_frames_widening(freedom, correlation);
  return std::sqrt(weight * std::max(0.0, square(widened) - square(u_repeat)));
}

}  // namespace sigmaray
