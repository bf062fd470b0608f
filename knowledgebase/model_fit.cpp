#include "knowledgebase/model_fit.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace sigmaray {
namespace {

// Of a quantity that `of` takes from each ray.
double quantile(std::span<const SessionScatter> sessions, double probability, const auto& of) {
  std::vector<double> values;
  for (const SessionScatter& session : sessions) {
    for (const RayScatter& ray : session.rays) values.push_back(of(ray));
  }
  const auto at =
      values.begin() + std::lround(probability * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, at);
  return *at;
}

FeatureRange range_of(std::span<const SessionScatter> sessions, Feature feature) {
  constexpr double kFrameSds = 4;   // a single frame's features scatter about their mean
  constexpr double kMargin = 0.05;  // of the range: another part's rays are never quite the same
  constexpr double kRounding = 1e-6;
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const SessionScatter& session : sessions) {
    for (const RayScatter& ray : session.rays) {
      low = std::min(low, ray.mean[feature] - kFrameSds * ray.sd[feature]);
      high = std::max(high, ray.mean[feature] + kFrameSds * ray.sd[feature]);
    }
  }
  const double margin = kMargin * (high - low) + kRounding * std::abs(high);
  return {feature, low - margin, high + margin};
}

}  // namespace

ModelGuard fit_guard(std::span<const SessionScatter> sessions, std::vector<Feature> features) {
  constexpr double kLow = 0.1;
  constexpr double kHigh = 0.95;
  constexpr double kLeastShare = 0.7;  // leaves room for the scatter of one frame's u_mcm
  const auto ratio = [](const RayScatter& ray) { return ray.s_px / ray.mean[Feature::kUMcm]; };
  const auto excess_px = [](const RayScatter& ray) {
    return std::sqrt(std::max(std::pow(ray.s_px, 2) - std::pow(ray.mean[Feature::kUMcm], 2), 0.0));
  };

  ModelGuard guard;  // the sessions can only make its defaults more cautious
  guard.least_ratio = std::max(guard.least_ratio, kLeastShare * quantile(sessions, kLow, ratio));
  guard.cautious_ratio = std::max(guard.cautious_ratio, quantile(sessions, kHigh, ratio));
  guard.excess_px = std::max(guard.excess_px, quantile(sessions, kHigh, excess_px));
  if (std::ranges::count(features, Feature::kUMcm) == 0) features.push_back(Feature::kUMcm);
  for (const Feature feature : features) guard.ranges.push_back(range_of(sessions, feature));
  return guard;
}

PublishedFit fit_published(std::span<const SessionScatter> sessions) {
  Model model{.kind = std::string(kPublishedModel)};
  std::vector<TableRow> rows;
  std::vector<double> covariance(kFeatureCount * kFeatureCount);
  for (const SessionScatter& session : sessions) {
    model.sessions.push_back(session.id);
    for (const RayScatter& ray : session.rays) {
      rows.push_back({{ray.mean.values.begin(), ray.mean.values.end()}, ray.s_px});
    }
    for (std::size_t i = 0; i < covariance.size(); ++i) covariance[i] += session.covariance_sum[i];
  }
  for (double& sum : covariance) sum /= static_cast<double>(rows.size());

  // The rows hold means over frames, but the model will be given single frames.
  const Regression regression = fit_regression(rows, {.noise_covariance = covariance});
  model.intercept_px = regression.intercept;
  model.r_squared = regression.r_squared;
  std::vector<Feature> used;
  for (std::size_t i = 0; i < kFeatureCount; ++i) {
    if (regression.columns[i].use != ColumnUse::kUsed) continue;
    used.push_back(static_cast<Feature>(i));
    model.terms.push_back({used.back(), regression.columns[i].coefficient});
  }
  model.guard = fit_guard(sessions, used);
  return {model, regression.columns};
}

}  // namespace sigmaray
