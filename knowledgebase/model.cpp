#include "knowledgebase/model.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sigmaray {
namespace {

// Conventions: small against usual values, so that they matter only near 0.
double log_offset(Feature feature) {
  if (feature == Feature::kUMcm) return 1e-3;
  return feature == Feature::kBlur ? 0.5 : 5;
}

}  // namespace

double log_feature(Feature feature, double value) { return std::log(value + log_offset(feature)); }

double from_log_feature(Feature feature, double logarithm) {
  return std::exp(logarithm) - log_offset(feature);
}

bool ModelGuard::accepts(const FeatureVector& features, double u_px) const {
  const auto holds = [&](const FeatureRange& range) {
    return features[range.feature] >= range.low && features[range.feature] <= range.high;
  };
  return std::isfinite(u_px) && u_px > 0 && u_px >= min_ratio * features[Feature::kUMcm] &&
         std::ranges::all_of(ranges, holds);
}

double ModelGuard::cautious_u_px(double u_mcm_px) const {
  constexpr double kUnknownPx = 1;  // far above the scatter of any edge that can be detected
  if (!std::isfinite(u_mcm_px)) return kUnknownPx;
  return std::max(cautious_ratio * u_mcm_px, std::hypot(u_mcm_px, excess_px));
}

double Model::unguarded_u_px(const FeatureVector& features) const {
  const bool linear = kind == kPublishedModel;
  double sum = intercept;
  for (const auto& [feature, coefficient] : terms) {
    sum += coefficient * (linear ? features[feature] : log_feature(feature, features[feature]));
  }
  return linear ? sum : std::hypot(features[Feature::kUMcm], floor_px) * std::exp(sum);
}

Prediction Model::predict(const FeatureVector& features) const {
  const double u_px = unguarded_u_px(features);
  if (guard.accepts(features, u_px)) return {.u_px = u_px};
  return {.u_px = guard.cautious_u_px(features[Feature::kUMcm]), .extrapolated = true};
}

std::string mismatch(const Setup& trained, const Setup& here) {
  if (trained.criterion != here.criterion) {
    return fmt::format("the criterion {}, not {}", name_of(trained.criterion),
                       name_of(here.criterion));
  }
  if (trained.feature_version != here.feature_version) {
    return fmt::format("feature version {}, not {}", trained.feature_version, here.feature_version);
  }
  if (trained.bits != here.bits) {
    return fmt::format("{}-bit images, and this one shows {} bits", trained.bits, here.bits);
  }
  return {};
}

}  // namespace sigmaray
