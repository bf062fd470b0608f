#include "knowledgebase/storage/encoding.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <type_traits>
#include <utility>

#include "knowledgebase/storage/scatter_encoding.h"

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
  return std::array{std::pair{"intercept_px", &model.intercept},
                    std::pair{"r_squared", &model.r_squared},
                    std::pair{"least_ratio", &model.guard.min_ratio},
                    std::pair{"cautious_ratio", &model.guard.cautious_ratio},
                    std::pair{"excess_px", &model.guard.excess_px}};
}

// These are stored only where they are not 0.
auto sparse_scalars_of(auto& model) {
  return std::array{std::pair{"floor_px", &model.floor_px}, std::pair{"error", &model.error},
                    std::pair{"longest_run", &model.longest_run}};
}

std::string knot_key(std::string_view part, std::size_t knot) {
  return std::string("noise.").append(part).append(".").append(std::to_string(knot));
}

void add_noise(const TrainedNoise& noise, Parameters& parameters) {
  parameters.insert({{"noise.texture", noise.texture},
                     {"noise.white", noise.levels.white},
                     {"noise.quantum", noise.levels.quantum},
                     {"noise.correlation_x", noise.curve.correlation_x},
                     {"noise.correlation_y", noise.curve.correlation_y}});
  if (noise.floor > 0) parameters["noise.floor"] = noise.floor;
  for (std::size_t i = 0; i < noise.curve.knots.size(); ++i) {
    parameters[knot_key("value", i)] = noise.curve.knots[i].value;
    parameters[knot_key("variance", i)] = noise.curve.knots[i].variance;
  }
}

std::optional<TrainedNoise> take_noise(Parameters& parameters) {
  if (!parameters.contains(knot_key("value", 0))) return std::nullopt;
  const auto level = [&](const char* name) {
    return static_cast<int>(std::clamp(take_number(parameters, name), 1.0, 65535.0));
  };
  TrainedNoise noise{.curve = {.correlation_x = take_number(parameters, "noise.correlation_x"),
                               .correlation_y = take_number(parameters, "noise.correlation_y")},
                     .levels = {level("noise.white"), level("noise.quantum")},
                     .texture = take_number(parameters, "noise.texture"),
                     .floor = take_number(parameters, "noise.floor")};
  for (std::size_t i = 0; parameters.contains(knot_key("value", i)); ++i) {
    noise.curve.knots.push_back({take_number(parameters, knot_key("value", i)),
                                 take_number(parameters, knot_key("variance", i))});
  }
  return noise;
}

// Parameters are numbers, so a fact is all in the name: "camera.serial=17".
CameraFacts take_cameras(Parameters& parameters) {
  CameraFacts facts;
  std::erase_if(parameters, [&](const auto& parameter) {
    const std::string& name = parameter.first;
    const std::size_t equals = name.find('=');
    if (!name.starts_with(kCameraPrefix) || equals == std::string::npos) return false;
    facts.emplace(name.substr(0, equals).substr(kCameraPrefix.size()), name.substr(equals + 1));
    return true;
  });
  return facts;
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

std::string feature_names() { return fmt::format("{}", fmt::join(kFeatureNames, ",")); }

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
  for (const auto& [name, value] : sparse_scalars_of(model)) {
    if (*value != 0) parameters[name] = *value;
  }
  add_scatter(model.frame_errors, model.drift, model.observed, parameters);
  if (model.noise) add_noise(*model.noise, parameters);
  for (const auto& [name, value] : model.cameras) {
    parameters[fmt::format("{}{}={}", kCameraPrefix, name, value)] = 1;
  }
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
  for (const auto& [name, value] : sparse_scalars_of(model)) *value = take_number(parameters, name);
  take_scatter(parameters, model.frame_errors, model.drift, model.observed);
  model.noise = take_noise(parameters);
  model.cameras = take_cameras(parameters);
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
