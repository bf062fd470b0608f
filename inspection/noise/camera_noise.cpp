#include "inspection/noise/camera_noise.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/error.h"
#include "core/statistics.h"
#include "features/noise_estimate.h"
#include "features/noise_floor.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxPlateauRays = 128;

std::vector<Vec2> plateau_places(std::span<const Contour> contours) {
  std::size_t rays = 0;
  for (const Contour& contour : contours) rays += contour.hints.size();
  const std::size_t stride = 1 + rays / kMaxPlateauRays;
  std::vector<Vec2> places;
  for (const Contour& contour : contours) {
    for (std::size_t i = 0; contour.failure.empty() && i < contour.hints.size(); i += stride) {
      const EdgeHint& hint = contour.hints[i];
      if (hint.status != RayStatus::kOk) continue;
      const double clear_px = 3.5 * hint.transition.blur_px + 4;
      for (const double side : {-1.0, 1.0}) {
        const double gap_px = side < 0 ? hint.gap_before_px : hint.gap_after_px;
        if (gap_px < 2 * clear_px) continue;
        places.push_back(hint.ray.at(hint.transition.offset_px + side * clear_px));
      }
    }
  }
  return places;
}

// Stored values of the noise's frames for one grey level of the image.
double values_per_grey(Levels noise, Levels image) {
  return noise.quantum / (image.quantum * image.grey_per_value());
}

// The same noise in the stored values of another way to store the camera's levels.
NoiseCurve restored(NoiseCurve curve, Levels from, Levels to) {
  const double factor = 1.0 * to.quantum / from.quantum;
  for (NoiseKnot& knot : curve.knots) knot = {knot.value * factor, knot.variance * square(factor)};
  return curve;
}

}  // namespace

CameraNoise CameraNoise::from_frames(std::span<const ImageView> views) {
  CameraNoise noise{.curve = noise_from_frames(views),
                    .source = NoiseSource::kNoiseFrames,
                    .description = fmt::format("measured in {} frames", views.size())};
  noise.levels = std::ranges::max(views, {}, [](const ImageView& frame) {
                   return frame.levels.bits();
                 }).levels;
  ImageView last = views.back();
  last.levels = noise.levels;
  noise.floor = noise_floor(last, noise.curve);
  return noise;
}

// One image's own estimate, texture and all, is an upper bound that motion cannot raise.
CameraNoise CameraNoise::from_live_frames(std::span<const ImageView> views) {
  constexpr double kMaxExcess =
      1.7;  // in variance; a convention, for 30 % in the standard deviation
  CameraNoise noise = from_frames(views);
  const NoiseCurve bound = noise_from_image(views.back());
  for (const NoiseKnot& knot : bound.knots) {
    if (noise.curve.variance_at(knot.value) > kMaxExcess * knot.variance) {
      throw DataError("the scene moved or changed while the frames were taken");
    }
  }
  return noise;
}

CameraNoise CameraNoise::from_image(const ImageView& image, std::span<const Contour> contours) {
  return {noise_from_image(image, plateau_places(contours)), image.levels,
          NoiseSource::kSingleImage,
          "estimated from this image's flat areas, where texture and fixed pattern read as noise"};
}

std::optional<double> CameraNoise::ratio_to(const CameraNoise& other, const ImageView& image,
                                            std::span<const Contour> contours) const {
  std::vector<double> greys;
  for (const Contour& contour : contours) {
    for (const EdgeHint& hint : contour.hints) {
      if (hint.status != RayStatus::kOk) continue;
      const Vec2 edge = hint.ray.at(hint.transition.offset_px);
      greys.push_back(image.at(std::clamp<int>(std::lround(edge.x), 0, image.width - 1),
                               std::clamp<int>(std::lround(edge.y), 0, image.height - 1)) *
                      image.levels.grey_per_value());
    }
  }
  if (greys.empty()) return std::nullopt;
  const double grey = mean(greys);
  return std::sqrt(table(image.levels).variance(grey) / other.table(image.levels).variance(grey));
}

std::optional<double> CameraNoise::rise_in(const ImageView& image,
                                           std::span<const Contour> contours) const {
  if (floor.knots.empty() && texture) return std::nullopt;
  return noise_rise(restored(curve, levels, image.levels), restored(floor, levels, image.levels),
                    image, plateau_places(contours));
}

std::optional<double> CameraNoise::floor_ratio(const ImageView& image) const {
  const NoiseCurve own = restored(curve, levels, image.levels);
  std::optional<double> least;
  for (const NoiseKnot& knot : noise_floor(image, curve).knots) {
    const double ratio = knot.variance / own.variance_at(knot.value);
    least = std::min(ratio, least.value_or(ratio));
  }
  return least;
}

void CameraNoise::raise_to(const CameraNoise& other) {
  const NoiseCurve before = curve;
  const NoiseCurve least = restored(other.curve, other.levels, levels);
  curve.knots.insert(curve.knots.end(), least.knots.begin(), least.knots.end());
  std::ranges::sort(curve.knots, {}, &NoiseKnot::value);
  const auto doubled = std::ranges::unique(curve.knots, {}, &NoiseKnot::value);
  curve.knots.erase(doubled.begin(), doubled.end());
  for (NoiseKnot& knot : curve.knots) {
    knot.variance = std::max(before.variance_at(knot.value), least.variance_at(knot.value));
  }
}

bool CameraNoise::suits(Levels image) const {
  return image.bits() == levels.bits() ||
         (image.quantum == levels.quantum && std::min(image.bits(), levels.bits()) > 8);
}

GreyNoise CameraNoise::table(Levels image) const {
  const double scale = values_per_grey(levels, image);
  GreyNoise noise;
  noise.rounding = square(image.quantum * image.grey_per_value()) / 12;
  for (std::size_t grey = 0; grey < noise.by_level.size(); ++grey) {
    noise.by_level[grey] =
        std::max(noise.rounding, curve.variance_at(grey * scale) / square(scale));
  }
  return noise;
}

bool CameraNoise::is_extrapolated(double grey, Levels image) const {
  return curve.is_extrapolated(grey * values_per_grey(levels, image));
}

Levels deepened(Levels levels, int bits) {
  if (bits <= levels.bits()) return levels;
  const int quantum = std::min(levels.quantum, 1 << (16 - bits));
  return {((1 << bits) - 1) * quantum, quantum};
}

}  // namespace sigmaray
