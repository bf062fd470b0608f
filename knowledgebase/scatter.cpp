#include "knowledgebase/scatter.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "core/statistics.h"

namespace sigmaray {
namespace {

// The expectation of a normal sample's standard deviation over the true one (c4), as a series that
// is good to 1e-5 from 10 values on.
double sd_bias(double count) {
  return 1 - 1 / (4 * count) - 7 / (32 * count * count) - 19 / (128 * count * count * count);
}

std::vector<const SessionFrame*> different_frames(const Session& session) {
  std::vector<const SessionFrame*> frames;
  std::set<std::uint64_t> seen;
  for (const SessionFrame& frame : session.frames) {
    if (seen.insert(frame.fingerprint).second) frames.push_back(&frame);
  }
  return frames;
}

bool is_sound(const Observation& observation) {
  const auto finite = [](double value) { return std::isfinite(value); };
  return finite(observation.offset_px) &&
         std::ranges::all_of(observation.features.values, finite) &&
         observation.features[Feature::kUMcm] > 0;
}

double edge_sd_px(std::span<const Observation> series) {
  std::vector<double> offsets;  // from the first, so that an edge that never moves gives exactly 0
  for (const Observation& each : series)
    offsets.push_back(each.offset_px - series.front().offset_px);
  return std::sqrt(sample_variance(offsets)) / sd_bias(static_cast<double>(series.size()));
}

void add_ray(std::span<const Observation> series, SessionScatter& scatter) {
  RayScatter ray{.s_px = edge_sd_px(series)};
  if (ray.s_px == 0) return;
  const auto count = static_cast<double>(series.size());
  auto& means = ray.mean.values;
  for (const Observation& each : series) {
    for (std::size_t i = 0; i < kFeatureCount; ++i) means[i] += each.features.values[i] / count;
  }
  for (const Observation& each : series) {
    auto deviations = each.features.values;
    for (std::size_t i = 0; i < kFeatureCount; ++i) deviations[i] -= means[i];
    for (std::size_t i = 0; i < kFeatureCount; ++i) {
      const double weighted = deviations[i] / (count - 1);
      ray.sd.values[i] += weighted * deviations[i];
      for (std::size_t j = 0; j < kFeatureCount; ++j) {
        scatter.covariance_sum[i * kFeatureCount + j] += weighted * deviations[j];
      }
    }
  }
  for (double& variance : ray.sd.values) variance = std::sqrt(variance);
  scatter.rays.push_back(ray);
}

}  // namespace

SessionScatter scatter_of(const Session& session, std::int64_t id) {
  const std::vector<const SessionFrame*> frames = different_frames(session);
  SessionScatter scatter{
      .id = id,
      .frames = static_cast<int>(frames.size()),
      .duplicate_frames = static_cast<int>(session.frames.size() - frames.size()),
      .covariance_sum = std::vector<double>(kFeatureCount * kFeatureCount)};
  std::vector<Observation> series;
  for (std::size_t ray = 0; ray < session.rays.size(); ++ray) {
    series.clear();
    for (const SessionFrame* frame : frames) {
      const std::optional<Observation>& observation = frame->observations[ray];
      if (observation && is_sound(*observation)) series.push_back(*observation);
    }
    if (std::ssize(series) >= kLeastFrames) add_ray(series, scatter);
  }
  return scatter;
}

}  // namespace sigmaray
