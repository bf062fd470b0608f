#include "core/camera_facts.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string_view>
#include <vector>

namespace sigmaray {
namespace {

struct KnownFact {
  std::string_view name;
  FactKind kind;
  double leeway = 0;  // of a number that the camera rounds
};

// 0.2 dB changes the noise by 2 %.
constexpr auto kKnownFacts = std::to_array<KnownFact>({{"vendor", FactKind::kSensor},
                                                       {"model", FactKind::kSensor},
                                                       {"serial", FactKind::kSensor},
                                                       {"BinningHorizontal", FactKind::kSensor},
                                                       {"BinningVertical", FactKind::kSensor},
                                                       {"DecimationHorizontal", FactKind::kSensor},
                                                       {"DecimationVertical", FactKind::kSensor},
                                                       {"image_size", FactKind::kRegion},
                                                       {"region", FactKind::kRegion},
                                                       {"ReverseX", FactKind::kRegion},
                                                       {"ReverseY", FactKind::kRegion},
                                                       {"gain_db", FactKind::kGain, 0.2},
                                                       {"gain_raw", FactKind::kGain},
                                                       {"iso", FactKind::kGain},
                                                       {kDeclaredGammaFact, FactKind::kGain}});

double number_or_nan(const std::string& text) {
  double number = NAN;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

std::vector<std::string> values_named(std::string_view name, const CameraFacts& facts) {
  std::vector<std::string> values;
  for (const auto& fact : facts) {
    if (fact.first == name) values.push_back(fact.second);
  }
  return values;
}

}  // namespace

CameraFacts facts_among(const std::map<std::string, std::string>& settings) {
  CameraFacts facts;
  for (const auto& [name, value] : settings) {
    if (!value.empty() && std::ranges::count(kKnownFacts, name, &KnownFact::name) > 0) {
      facts.emplace(name, value);
    }
  }
  return facts;
}

CameraFacts facts_of_image(std::map<std::string, std::string> settings, int width, int height) {
  settings["image_size"] = fmt::format("{} x {}", width, height);
  return facts_among(settings);
}

std::string difference_in(const std::set<FactKind>& kinds, const CameraFacts& stored,
                          const CameraFacts& now) {
  std::vector<std::string> phrases;
  for (const KnownFact& fact : kKnownFacts) {
    if (!kinds.contains(fact.kind)) continue;
    const std::vector<std::string> before = values_named(fact.name, stored);
    for (const std::string& value : values_named(fact.name, now)) {
      const auto agrees = [&](const std::string& other) {
        return other == value ||
               std::abs(number_or_nan(other) - number_or_nan(value)) < fact.leeway;
      };
      if (before.empty() || std::ranges::any_of(before, agrees)) continue;
      phrases.push_back(
          fmt::format("{} is {}, not {}", fact.name, value, fmt::join(before, " or ")));
    }
  }
  return fmt::to_string(fmt::join(phrases, "; "));
}

}  // namespace sigmaray
