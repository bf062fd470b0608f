#include "knowledgebase/encoding.h"

#include <algorithm>
#include <array>
#include <bit>
#include <type_traits>
#include <utility>

namespace sigmaray {
namespace {

template <typename Float>
using BitsOf = std::conditional_t<sizeof(Float) == 4, std::uint32_t, std::uint64_t>;

template <typename Float>
void append(std::string& bytes, Float value) {
  const auto bits = std::bit_cast<BitsOf<Float>>(value);
  for (std::size_t i = 0; i < sizeof bits; ++i) bytes.push_back(static_cast<char>(bits >> (8 * i)));
}

template <typename Float>
Float take(std::string_view& bytes) {
  BitsOf<Float> bits = 0;
  for (std::size_t i = 0; i < sizeof bits; ++i) {
    bits |= BitsOf<Float>{static_cast<std::uint8_t>(bytes[i])} << (8 * i);
  }
  bytes.remove_prefix(sizeof bits);
  return std::bit_cast<Float>(bits);
}

std::string key(std::string_view group, Feature feature) {
  return std::string(group).append(".").append(kFeatureNames[static_cast<std::size_t>(feature)]);
}

// The stored name and the place of each single number of a model, const or not.
auto scalars_of(auto& model) {
  return std::array{std::pair{"intercept_px", &model.intercept_px},
                    std::pair{"r_squared", &model.r_squared},
                    std::pair{"least_ratio", &model.guard.least_ratio},
                    std::pair{"cautious_ratio", &model.guard.cautious_ratio},
                    std::pair{"excess_px", &model.guard.excess_px}};
}

}  // namespace

std::string encode(const Observations& observations) {
  std::string bytes;
  for (const auto& observation : observations) {
    bytes.push_back(observation ? '\1' : '\0');
    if (!observation) continue;
    append(bytes, observation->offset_px);
    for (const double value : observation->features.values)
      append(bytes, static_cast<float>(value));
  }
  return bytes;
}

std::string feature_names() {
  std::string names;
  for (const std::string_view name : kFeatureNames)
    names.append(names.empty() ? "" : ",").append(name);
  return names;
}

FeatureOrder feature_order(std::string_view names) {
  FeatureOrder order;
  while (!names.empty()) {
    const std::string_view name = names.substr(0, names.find(','));
    names.remove_prefix(std::min(name.size() + 1, names.size()));
    const auto index = std::ranges::find(kFeatureNames, name) - kFeatureNames.begin();
    order.emplace_back();
    if (std::cmp_less(index, kFeatureCount)) order.back() = static_cast<Feature>(index);
  }
  return order;
}

std::optional<Observations> decode(std::string_view bytes, const FeatureOrder& order) {
  Observations observations;
  while (!bytes.empty()) {
    const bool found = bytes.front() != '\0';
    bytes.remove_prefix(1);
    auto& slot = observations.emplace_back();
    if (!found) continue;
    if (bytes.size() < sizeof(double) + order.size() * sizeof(float)) return std::nullopt;
    Observation& observation = slot.emplace(Observation{.offset_px = take<double>(bytes)});
    for (const std::optional<Feature>& feature : order) {
      const auto value = take<float>(bytes);
      if (feature) observation.features[*feature] = value;
    }
  }
  return observations;
}

Parameters parameters_of(const Model& model) {
  Parameters parameters;
  for (const auto& [name, value] : scalars_of(model)) parameters[name] = *value;
  for (const ModelTerm& term : model.terms) {
    parameters[key("coefficient", term.feature)] += term.coefficient;
  }
  for (const FeatureRange& range : model.guard.ranges) {
    parameters[key("low", range.feature)] = range.low;
    parameters[key("high", range.feature)] = range.high;
  }
  return parameters;
}

bool set_parameters(Parameters parameters, Model& model) {
  for (const auto& [name, value] : scalars_of(model)) {
    const auto entry = parameters.extract(name);
    if (!entry) return false;
    *value = entry.mapped();
  }
  for (std::size_t i = 0; i < kFeatureCount; ++i) {
    const auto feature = static_cast<Feature>(i);
    if (const auto coefficient = parameters.extract(key("coefficient", feature))) {
      model.terms.push_back({feature, coefficient.mapped()});
    }
    const auto low = parameters.extract(key("low", feature));
    const auto high = parameters.extract(key("high", feature));
    if (low.empty() != high.empty()) return false;
    if (low) model.guard.ranges.push_back({feature, low.mapped(), high.mapped()});
  }
  return parameters.empty();
}

// The 64-bit FNV-1a hash of Fowler, Noll and Vo.
std::int64_t checksum(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3;
  return static_cast<std::int64_t>(hash);
}

std::int64_t checksum(const Parameters& parameters) {
  std::string bytes;
  for (const auto& [name, value] : parameters) {
    bytes += name;
    append(bytes, value == 0 ? 0.0 : value);  // SQLite drops the sign of zero
  }
  return checksum(bytes);
}

}  // namespace sigmaray
