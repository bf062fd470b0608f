// A trained mapping from a ray's features to its repeatability.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "features/feature_vector.h"
#include "knowledgebase/session.h"

namespace sigmaray {

// The kind of Weißensee's linear regression.
constexpr std::string_view kPublishedModel = "published";

struct Prediction {
  double u_px = 0;            // always positive
  bool extrapolated = false;  // outside what was trained, so a cautious value stands in
};

struct ModelTerm {
  Feature feature = Feature::kUMcm;
  double coefficient = 0;  // pixels per unit of the feature
};

// The values that single frames of the trained rays can show.
struct FeatureRange {
  Feature feature = Feature::kUMcm;
  double low = 0;
  double high = 0;
};

// When a model of any kind is not believed, and what stands in for it.
struct ModelGuard {
  std::vector<FeatureRange> ranges;
  double least_ratio = 0.5;     // the smallest credible u over u_mcm
  double cautious_ratio = 1.6;  // what Weißensee's machine showed
  double excess_px = 1e-4;      // scatter that does not shrink with u_mcm, such as shake; positive

  bool accepts(const FeatureVector& features, double u_px) const;
  double cautious_u_px(double u_mcm_px) const;
};

struct Model {
  Setup setup;
  int version = 0;  // counts from 1 within a measurement type
  std::string kind;
  std::string date;                    // when it was stored: UTC, ISO 8601
  std::vector<std::int64_t> sessions;  // those it was trained on
  double intercept_px = 0;
  std::vector<ModelTerm> terms;
  double r_squared = 0;  // on the rays it was trained on
  ModelGuard guard;

  Prediction predict(const FeatureVector& features) const;
};

}  // namespace sigmaray
