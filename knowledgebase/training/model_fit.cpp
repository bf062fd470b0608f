#include "knowledgebase/training/model_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "knowledgebase/training/frame_error_fit.h"

namespace sigmaray {
namespace {

// A model anchored on the grey-noise term is believed this factor beyond the features trained on,
// and is cautious by at least this factor further out. Both are conventions: over that reach, an
// exponent that is wrong by its prior errs by 7 %, and 1.3 is four times that.
constexpr double kAnchoredReach = 1.6;
constexpr double kAnchoredCaution = 1.3;

// Of a quantity that `of` takes from each ray.
double quantile(Sessions sessions, double probability, const auto& of) {
  std::vector<double> values;
  for (const SessionScatter* session : sessions) {
    for (const RayScatter& ray : session->rays) values.push_back(of(ray));
  }
  const auto at =
      values.begin() + std::lround(probability * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

// A single frame's features scatter about their mean; `sds` says how far to allow for that.
FeatureRange range_of(Sessions sessions, Feature feature, double sds) {
  FeatureRange range{feature, std::numeric_limits<double>::max(),
                     std::numeric_limits<double>::lowest()};
  for (const SessionScatter* session : sessions) {
    for (const RayScatter& ray : session->rays) {
      range.low = std::min(range.low, ray.mean[feature] - sds * ray.sd[feature]);
      range.high = std::max(range.high, ray.mean[feature] + sds * ray.sd[feature]);
    }
  }
  return range;
}

FeatureRange linear_range(Sessions sessions, Feature feature) {
  // A single frame stays within four standard deviations; the further 5 % is a convention.
  const FeatureRange seen = range_of(sessions, feature, 4);
  const double margin = 0.05 * (seen.high - seen.low) + 1e-6 * std::abs(seen.high);
  return {feature, seen.low - margin, seen.high + margin};
}

FeatureRange anchored_range(Sessions sessions, Feature feature) {
  const FeatureRange seen = range_of(sessions, feature, 1);
  const auto beyond = [&](double value, double factor) {
    return from_log_feature(feature, log_feature(feature, std::max(0.0, value)) + std::log(factor));
  };
  return {feature, beyond(seen.low, 1 / kAnchoredReach), beyond(seen.high, kAnchoredReach)};
}

// The sessions can only make the guard more cautious than it comes.
ModelGuard tightened(ModelGuard guard, Sessions sessions, double RayScatter::*scatter) {
  // Conventions: the guard is to hold for nearly all rays, but no single wild one is to set it.
  constexpr double kLow = 0.1;
  constexpr double kHigh = 0.95;
  constexpr double kMinShare = 0.6;  // leaves room for the scatter of one frame's u_mcm
  const auto ratio = [&](const RayScatter& ray) { return ray.*scatter / ray.mean[Feature::kUMcm]; };
  const auto excess_px = [&](const RayScatter& ray) {
    return std::sqrt(std::max(square(ray.*scatter) - square(ray.mean[Feature::kUMcm]), 0.0));
  };
  guard.min_ratio = std::max(guard.min_ratio, kMinShare * quantile(sessions, kLow, ratio));
  guard.cautious_ratio = std::max(guard.cautious_ratio, quantile(sessions, kHigh, ratio));
  guard.excess_px = std::max(guard.excess_px, quantile(sessions, kHigh, excess_px));
  return guard;
}

void fit_published(Sessions sessions, Model& model) {
  const Regression regression = regress_published(sessions);
  model.intercept = regression.intercept;
  model.r_squared = regression.r_squared;
  model.guard = tightened({}, sessions, &RayScatter::s_px);
  for (std::size_t i = 0; i < kFeatureCount; ++i) {
    const auto feature = static_cast<Feature>(i);
    const bool used = regression.columns[i].use == ColumnUse::kUsed;
    if (used) model.terms.push_back({feature, regression.columns[i].coefficient});
    if (used || feature == Feature::kUMcm)
      model.guard.ranges.push_back(linear_range(sessions, feature));
  }
}

}  // namespace

Regression regress_published(Sessions sessions) {
  std::vector<TableRow> rows;
  std::vector<double> covariance(kFeatureCount * kFeatureCount);
  for (const SessionScatter* session : sessions) {
    for (const RayScatter& ray : session->rays) {
      rows.push_back({{ray.mean.values.begin(), ray.mean.values.end()}, ray.s_px});
    }
    for (std::size_t i = 0; i < covariance.size(); ++i) covariance[i] += session->covariance_sum[i];
  }
  for (double& sum : covariance) sum /= static_cast<double>(rows.size());
  // The rows hold means over frames, but the model will be given single frames.
  return fit_regression(rows, {.noise_covariance = covariance});
}

Model fit_model(std::string_view kind, Sessions sessions) {
  Model model{.kind = std::string(kind)};
  for (const SessionScatter* session : sessions) model.sessions.push_back(session->id);
  if (kind == kPublishedModel) {
    fit_published(sessions, model);
    return model;
  }
  const bool anchored = kind == kAnchoredModel;
  model.guard = tightened({.cautious_ratio = kAnchoredCaution}, sessions,
                          anchored ? &RayScatter::own_s_px : &RayScatter::s_px);
  for (const Feature feature : kAnchoredFeatures) {
    model.guard.ranges.push_back(anchored_range(sessions, feature));
  }
  if (anchored) {
    fit_anchored_terms(sessions, model);
    const FittedErrors errors = fit_frame_errors(sessions);
    model.frame_errors = errors.each_frame;
    model.drift = errors.drift;
  } else {
    model.guard.min_ratio = 0;
  }
  return model;
}

}  // namespace sigmaray
