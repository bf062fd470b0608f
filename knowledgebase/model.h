// A trained mapping from a ray's features to its repeatability.
#pragma once

#include <string>
#include <vector>

#include "features/feature_vector.h"
#include "knowledgebase/session.h"

namespace sigmaray {

struct Prediction {
  double u_px = 0;            // always positive
  bool extrapolated = false;  // outside what was trained, so a cautious value stands in
};

struct Model {
  Setup setup;
  int version = 0;  // counts from 1 within a measurement type
  std::string kind;

  Prediction predict(const FeatureVector& features) const;
};

}  // namespace sigmaray
