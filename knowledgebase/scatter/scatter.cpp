#include "knowledgebase/scatter/scatter.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>

#include "core/statistics.h"
#include "knowledgebase/scatter/frame_scatter.h"

namespace sigmaray {
namespace {

constexpr std::size_t kSamples = 3;
constexpr std::size_t kMaxElementSums = 60;

bool is_sound(const std::optional<Observation>& observation) {
  const auto finite = [](double value) { return std::isfinite(value); };
  return observation && finite(observation->offset_px) &&
         std::ranges::all_of(observation->features.values, finite) &&
         observation->features[Feature::kUMcm] > 0;
}

std::vector<const SessionFrame*> usable_frames(const Session& session, SessionScatter& scatter) {
  std::vector<const SessionFrame*> frames;
  std::set<std::uint64_t> seen;
  for (const SessionFrame& frame : session.frames) {
    if (seen.insert(frame.fingerprint).second &&
        std::ranges::any_of(frame.observations, is_sound)) {
      frames.push_back(&frame);
    }
  }
  scatter.duplicate_frames = static_cast<int>(session.frames.size() - seen.size());
  return frames;
}

RayScatter describe_features(std::span<const FeatureVector> series,
                             std::vector<double>& covariance_sum) {
  RayScatter ray;
  const auto count = static_cast<double>(series.size());
  auto& means = ray.mean.values;
  for (const FeatureVector& each : series) {
    for (std::size_t i = 0; i < kFeatureCount; ++i) means[i] += each.values[i] / count;
  }
  for (const FeatureVector& each : series) {
    auto deviations = each.values;
    for (std::size_t i = 0; i < kFeatureCount; ++i) deviations[i] -= means[i];
    for (std::size_t i = 0; i < kFeatureCount; ++i) {
      const double weighted = deviations[i] / (count - 1);
      ray.sd.values[i] += weighted * deviations[i];
      for (std::size_t j = 0; j < kFeatureCount; ++j) {
        covariance_sum[i * kFeatureCount + j] += weighted * deviations[j];
      }
    }
  }
  for (double& variance : ray.sd.values) variance = std::sqrt(variance);
  for (std::size_t i = 0; i < kSamples; ++i)
    ray.samples.push_back(series[i * series.size() / kSamples]);
  return ray;
}

// Returns whether the ray is of use.
bool add_ray(const Session& session, std::span<const SessionFrame* const> frames, std::size_t index,
             int min_frames, SessionScatter& scatter) {
  std::vector<FeatureVector> series;
  std::vector<double> offsets_px;
  std::vector<double> found_px;
  for (const SessionFrame* frame : frames) {
    const std::optional<Observation>& observation = frame->observations[index];
    offsets_px.push_back(is_sound(observation) ? observation->offset_px : NAN);
    if (std::isnan(offsets_px.back())) continue;
    series.push_back(observation->features);
    found_px.push_back(observation->offset_px);
  }
  if (std::ssize(series) < min_frames || std::ranges::min(found_px) == std::ranges::max(found_px)) {
    return false;
  }
  RayScatter& ray = scatter.rays.emplace_back(describe_features(series, scatter.covariance_sum));
  ray.index = index;
  const SessionRay& laid = session.rays[index];
  const Vec2 centre_px = image_centre_px(session.image_width, session.image_height);
  scatter.tracks.push_back({laid.origin_px + mean(found_px) * laid.direction - centre_px,
                            laid.direction, laid.bright_side, 1 / ray.mean[Feature::kUMcm],
                            std::move(offsets_px)});
  return true;
}

// A circle's size, x and y, or a line's place and direction.
void add_element(ShapeKind kind, std::size_t first, std::size_t count, SessionScatter& scatter) {
  const auto add = [&](auto weight_of) {
    ElementScatter element{.first = first};
    for (std::size_t i = 0; i < count; ++i) {
      element.weights.push_back(weight_of(i, scatter.tracks[first + i].direction));
    }
    if (std::ranges::max(element.weights) > 0) scatter.elements.push_back(std::move(element));
  };
  add([](std::size_t, Vec2) { return 1.0; });
  if (kind == ShapeKind::kLine) add([&](std::size_t i, Vec2) { return i - (count - 1) / 2.0; });
  if (kind != ShapeKind::kCircle) return;
  add([](std::size_t, Vec2 direction) { return direction.x; });
  add([](std::size_t, Vec2 direction) { return direction.y; });
}

void add_values(const Session& session, std::span<const SessionFrame* const> frames,
                SessionScatter& scatter) {
  for (const auto& [key, series] : session.values) {
    std::vector<double> values;
    for (const SessionFrame* frame : frames) {
      const auto index = static_cast<std::size_t>(frame - session.frames.data());
      values.push_back(index < series.values.size() ? series.values[index] : NAN);
    }
    scatter.values[key] = {{values, scatter.moves}, series.predicted, series.point_u_px};
  }
}

}  // namespace

void CommonScatter::expect(std::span<const FrameMode> modes) {
  for (const FrameMode& mode : modes) {
    const MotionVector moved =
        units.transpose() * MotionVector{mode.shift_px.x, mode.shift_px.y, mode.rotation_rad,
                                         mode.magnification, mode.to_bright_px};
    from_noise += moved * moved.transpose();
  }
}

void SessionScatter::expect(std::span<const double> shifts_px) {
  MotionVector moved{};
  for (std::size_t i = 0; i < rays.size(); ++i)
    moved += tracks[i].weight * shifts_px[rays[i].index] * basis[i];
  common.from_noise += moved * moved.transpose();
}

SessionScatter scatter_of(const Session& session, std::int64_t id, int min_frames) {
  SessionScatter scatter{.id = id,
                         .covariance_sum = std::vector<double>(kFeatureCount * kFeatureCount)};
  const std::vector<const SessionFrame*> frames = usable_frames(session, scatter);
  scatter.frames = static_cast<int>(frames.size());
  std::vector<int> kept;
  for (int ray = 0; ray < std::ssize(session.rays); ++ray) {
    if (add_ray(session, frames, ray, min_frames, scatter)) kept.push_back(ray);
  }
  if (kept.empty()) return scatter;
  scatter.correlation = RayCorrelation(session, kept);
  for (std::size_t first = 0, end = 0;
       end < kept.size() && scatter.elements.size() < kMaxElementSums; first = end) {
    const int element = session.rays[kept[first]].element;
    while (end < kept.size() && session.rays[kept[end]].element == element) ++end;
    add_element(session.elements[element].kind, first, end - first, scatter);
  }
  std::vector<std::string_view> names(frames.size());
  std::ranges::transform(frames, names.begin(), &SessionFrame::name);
  analyse_frames(names, scatter);
  add_values(session, frames, scatter);
  return scatter;
}

ObservedScatters observed_in(Sessions sessions) {
  std::map<std::string, ValueScatter> pooled;  // with sums of squares for the predictions
  for (const SessionScatter* session : sessions) {
    for (const auto& [key, own] : session->values) {
      ValueScatter& all = pooled[key];
      all.sums.add(own.sums);
      all.predicted += own.sums.freedom * square(own.predicted);
      all.point_u_px += own.sums.freedom * square(own.point_u_px);
    }
  }
  ObservedScatters observed;
  for (const auto& [key, all] : pooled) {
    const double freedom = all.sums.freedom;
    const ObservedScatter one{std::sqrt(all.sums.variance()), std::sqrt(all.predicted / freedom),
                              std::sqrt(all.point_u_px / freedom), freedom, all.sums.correlation()};
    if (freedom >= 1) observed[key] = one;
  }
  return observed;
}

}  // namespace sigmaray
