// A result as JSON; docs/results.md describes the fields.
#pragma once

#include <string>

#include "core/formats/json.h"
#include "inspection/result.h"

namespace sigmaray {

// Raised when a field is dropped or changes its meaning, not when one is added.
constexpr int kResultFormat = 1;

struct JsonOptions {
  bool features = false;  // each point's feature vector
};

// What a result rests on: version, settings, noise and model.
void add_provenance(Json& json, const Result& result);

Json to_json(const FeatureVector& features);

// One term of an uncertainty budget.
Json term_json(const Contribution& term);
Json to_json(const Result& result, const JsonOptions& options = {});

// One line, without a line end.
std::string format_json(const Result& result, const JsonOptions& options = {});

}  // namespace sigmaray
