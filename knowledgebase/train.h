// From the stored sessions of a measurement type to its active model.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "knowledgebase/model.h"
#include "knowledgebase/regression.h"
#include "knowledgebase/store.h"

namespace sigmaray {

constexpr int kLeastRays = 20;  // in all the sessions together

struct PassedOverSession {
  std::int64_t id = 0;
  std::string reason;
};

struct Training {
  Model model;  // as stored
  int rays = 0;
  std::vector<RegressionColumn> features;  // in the order of Feature
  std::vector<PassedOverSession> passed_over;
  std::vector<std::string> warnings;
};

// Trains on the type's sessions whose Setup is that of its newest, then stores and activates the
// model. Throws SettingsError for a type without sessions, and DataError, saying what to record
// next, for too little data; the active model then stays.
Training train(Store& store, const std::string& type);

}  // namespace sigmaray
