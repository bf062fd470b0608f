// Models from sessions' scatter. Any subset of the sessions will do, so others can be held out.
#pragma once

#include <span>
#include <vector>

#include "knowledgebase/model.h"
#include "knowledgebase/regression.h"
#include "knowledgebase/scatter.h"

namespace sigmaray {

struct PublishedFit {
  Model model;                             // without setup, version and date
  std::vector<RegressionColumn> features;  // in the order of Feature
};

// Regresses each ray's s on its mean features. Throws DataError for fewer than two rays.
PublishedFit fit_published(std::span<const SessionScatter> sessions);

// For a model of any kind that depends on `features`; u_mcm is always watched. Needs a ray.
ModelGuard fit_guard(std::span<const SessionScatter> sessions, std::vector<Feature> features);

}  // namespace sigmaray
