#include "inspection/studies/agreement.h"

#include <array>
#include <boost/math/distributions/chi_squared.hpp>
#include <cmath>

namespace sigmaray {
namespace {

// A quantile of a normal sample's standard deviation over the true one.
double sd_quantile(int frames, double probability) {
  const double freedom = frames - 1;
  return std::sqrt(quantile(boost::math::chi_squared(freedom), probability) / freedom);
}

}  // namespace

std::string_view name_of(Agreement verdict) {
  constexpr std::array kNames{"agrees", "cautious", "inconclusive", "too small"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

Interval ratio_limits(double ratio, int frames, std::size_t comparisons) {
  const double tail = (1 - kRatioConfidence) / 2 / static_cast<double>(comparisons);
  return {ratio * sd_quantile(frames, tail), ratio * sd_quantile(frames, 1 - tail)};
}

Agreement judge_ratio(double ratio, int frames, std::size_t comparisons) {
  const Interval joint = ratio_limits(ratio, frames, comparisons);
  if (joint.upper < kPracticalMargin.lower) return Agreement::kTooSmall;
  if (joint.lower > kPracticalMargin.upper) return Agreement::kCautious;
  // A pass of the whole needs a pass of each part, so these limits need no widening.
  const Interval own = ratio_limits(ratio, frames);
  return own.lower >= kPassRange.lower && own.upper <= kPassRange.upper ? Agreement::kAgrees
                                                                        : Agreement::kInconclusive;
}

}  // namespace sigmaray
