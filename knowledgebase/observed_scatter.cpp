#include "knowledgebase/observed_scatter.h"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

#include "core/vec2.h"

namespace sigmaray {
namespace {

constexpr double kClearExcess = 3;  // standard deviations; chance exceeds it once in 700

// By how many standard deviations the observed scatter exceeds the predicted: the root of twice
// the logarithm of their likelihood ratio.
double excess_deviate(double observed, double predicted, double freedom) {
  if (!(observed > predicted)) return 0;
  const double ratio = square(observed / predicted);
  return std::isfinite(ratio) ? std::sqrt(freedom * (ratio - 1 - std::log(ratio))) : HUGE_VAL;
}

// From 0 at the limit to 1 a standard deviation beyond it, so that nothing jumps.
double weight_beyond(double limit, double observed, double predicted, double freedom) {
  return std::clamp(excess_deviate(observed, predicted, freedom) - limit, 0.0, 1.0);
}

}  // namespace

// The fewer the frames, the more a false finding adds, so the rarer it must be. By the chi-square
// distribution, this limit lets false findings add about 0.5 % to u_repeat on average, whatever the
// number of frames. Beyond three standard deviations they are too rare to matter.
double chance_limit(double freedom) { return std::min(kClearExcess, 1.5 + 6 / freedom); }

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

bool ObservedScatter::is_clear_excess() const {
  return excess_deviate(sd, predicted, freedom) > kClearExcess;
}

double ObservedScatter::excess_weight() const {
  // A convention, which keeps a prediction from 40 frames within 6 % of their own scatter.
  constexpr double kRestlessRelief = 1.4;
  if (!(freedom >= 1 && point_u_px > 0)) return 0;
  return weight_beyond(chance_limit(freedom) - (restless ? kRestlessRelief : 0), sd, predicted,
                       freedom);
}

// One standard error above the widened scatter, so that a right prediction is seldom cut by much.
double ObservedScatter::most(double now_point_u_px) const {
  if (!(freedom >= 1 && point_u_px > 0)) return HUGE_VAL;
  return sd * few_frames_widening(freedom, correlation) * (1 + 1 / std::sqrt(2 * freedom)) *
         std::max(1.0, now_point_u_px / point_u_px);
}

double ObservedScatter::shortfall(double u_repeat, double now_point_u_px, bool independent) const {
  double weight = excess_weight();
  if (weight == 0) return 0;
  const double seen =
      std::sqrt(square(sd) - square(predicted) + square(predicted * now_point_u_px / point_u_px));
  if (independent)
    weight = std::min(weight, weight_beyond(chance_limit(freedom), seen, u_repeat, freedom));
  const double widened = seen * few_frames_widening(freedom, correlation);
  return std::sqrt(weight * std::max(0.0, square(widened) - square(u_repeat)));
}

}  // namespace sigmaray
