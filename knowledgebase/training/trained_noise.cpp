#include "knowledgebase/training/trained_noise.h"

#include <algorithm>
#include <charconv>

#include "core/statistics.h"

namespace sigmaray {
namespace {

// Conventions: both are about twice what one image's estimate, or a session's, varies by.
constexpr double kMinTexture = 1.1;
constexpr double kMaxDisagreement = 1.3;  // between variances

bool agree(const TrainedNoise& one, const TrainedNoise& other) {
  if (one.levels != other.levels || other.curve.knots.empty()) return false;
  std::vector<double> misses;
  for (const NoiseKnot& knot : other.curve.knots) {
    misses.push_back(std::abs(std::log(knot.variance / one.curve.variance_at(knot.value))));
  }
  return median(misses) < std::log(kMaxDisagreement);
}

}  // namespace

TrainedNoise noise_of(const Session& session) {
  TrainedNoise noise{session.noise, session.levels};
  for (const auto& [name, number] :
       {std::pair{kTextureSetting, &noise.texture}, {kFloorSetting, &noise.floor}}) {
    if (!session.settings.contains(name)) continue;
    const std::string& text = session.settings.at(name);
    std::from_chars(text.data(), text.data() + text.size(), *number);
  }
  return noise;
}

std::optional<TrainedNoise> noise_worth_keeping(std::span<const TrainedNoise> noises) {
  TrainedNoise kept = noises.back();
  if (kept.curve.knots.empty()) return std::nullopt;
  for (const TrainedNoise& noise : noises) {
    if (!agree(kept, noise)) return std::nullopt;
    kept.texture = std::max(kept.texture, noise.texture);
    kept.floor = kept.floor > 0 && noise.floor > 0 ? std::max(kept.floor, noise.floor) : 0;
  }
  if (kept.texture < kMinTexture) return std::nullopt;
  return kept;
}

}  // namespace sigmaray
