// Models from sessions' scatter, with their guards but without setup, version, date and error.
//
// Assumes: sessions of one set-up. Any subset of them will do, so others can be held out.
// Valid: up to a factor of 1.6 beyond the trained features; for the published kind, 5 % of their
//   span. The guard holds these ranges.
// Source: the published kind is Weißensee 2011, §5.1.4; the others are our own. Test suites Train
//   and RegressionOutsideData.
#pragma once

#include <span>

#include "knowledgebase/model.h"
#include "knowledgebase/scatter/scatter.h"
#include "knowledgebase/training/regression.h"

namespace sigmaray {

// `kind` is one of kModelKinds. Needs a ray; the published kind throws DataError for only one.
Model fit_model(std::string_view kind, Sessions sessions);

// Each ray's s on its mean features, which are the columns in the order of Feature.
Regression regress_published(Sessions sessions);

// Fills in the anchored model's floor, intercept and terms: a ridge regression of the logarithm of
// each ray's own scatter over its grey-noise term. Without evidence it stays at that term.
void fit_anchored_terms(Sessions sessions, Model& model);

inline constexpr std::array kAnchoredFeatures{Feature::kUMcm, Feature::kKM, Feature::kIM,
                                              Feature::kBlur};

}  // namespace sigmaray
