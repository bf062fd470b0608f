#include "knowledgebase/model.h"

#include <algorithm>
#include <cmath>

namespace sigmaray {

bool ModelGuard::accepts(const FeatureVector& features, double u_px) const {
  const auto holds = [&](const FeatureRange& range) {
    return features[range.feature] >= range.low && features[range.feature] <= range.high;
  };
  return std::isfinite(u_px) && u_px > 0 && u_px >= least_ratio * features[Feature::kUMcm] &&
         std::ranges::all_of(ranges, holds);
}

double ModelGuard::cautious_u_px(double u_mcm_px) const {
  constexpr double kUnknownPx = 1;  // far above the scatter of any edge that can be detected
  if (!std::isfinite(u_mcm_px)) return kUnknownPx;
  return std::max(cautious_ratio * u_mcm_px, std::hypot(u_mcm_px, excess_px));
}

Prediction Model::predict(const FeatureVector& features) const {
  double u_px = intercept_px;
  for (const ModelTerm& term : terms) u_px += term.coefficient * features[term.feature];
  if (guard.accepts(features, u_px)) return {.u_px = u_px};
  return {.u_px = guard.cautious_u_px(features[Feature::kUMcm]), .extrapolated = true};
}

}  // namespace sigmaray
