// Observations and models as the knowledge base stores them, the same on every platform.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "knowledgebase/model.h"
#include "knowledgebase/session.h"

namespace sigmaray {

using Observations = std::vector<std::optional<Observation>>;

// For each ray a byte, 0 where it failed. After a 1 come the offset as a 64-bit float and the
// features as 32-bit floats, all little-endian.
std::string encode(const Observations& observations);

// The stored order of the features, as names with commas between them.
std::string feature_names();

// For each stored feature, ours of that name if there is one.
using FeatureOrder = std::vector<std::optional<Feature>>;
FeatureOrder feature_order(std::string_view names);

// Empty if the bytes end part of the way through a ray. Features that were not stored are 0.
std::optional<Observations> decode(std::string_view bytes, const FeatureOrder& order);

// A model's numbers by name, so that a new kind needs no new table.
using Parameters = std::map<std::string, double>;
Parameters parameters_of(const Model& model);

// False if one that the model needs is missing, or one is unknown.
bool set_parameters(Parameters parameters, Model& model);

// SQLite notices damage to its structure, but not to the values in it.
std::int64_t checksum(std::string_view bytes);
std::int64_t checksum(const Parameters& parameters);

}  // namespace sigmaray
