// From the stored sessions of a measurement type to its best model: the kind that predicts sessions
// held out best. The miss on those, or a larger shortfall, becomes the model's error.
//
// Assumes: the sessions span the places, focus and contrast that will be measured.
// Valid: from kMinSessions and kMinRays on. A later kind of kModelKinds must score 5 % better.
// Source: after Weißensee 2011, §5.1.4 and §10; the choice is our own. Test suite Train.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "knowledgebase/model.h"
#include "knowledgebase/storage/store.h"
#include "knowledgebase/training/regression.h"
#include "knowledgebase/training/validation.h"

namespace sigmaray {

constexpr int kMinSessions = 2;  // so that one can be held out
constexpr int kMinRays = 40;     // in all the sessions together

struct PassedOverSession {
  std::int64_t id = 0;
  std::string reason;
};

struct Training {
  Model model;  // not yet stored
  int rays = 0;
  std::vector<Validation> candidates;  // in the order of kModelKinds
  Regression published;                // on all the sessions, with each feature's correlation
  std::vector<PassedOverSession> passed_over;
  Diagnostics diagnostics;
};

// Compares all kinds of model on the type's sessions whose Setup is that of its newest, and fits
// the best, or `kind` if that is not empty. Throws SettingsError for a type without sessions, and
// DataError, saying what to record next, for too little data.
Training train(const Store& store, const std::string& type, std::string_view kind = {});

}  // namespace sigmaray
