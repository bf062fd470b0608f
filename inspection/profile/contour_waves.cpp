#include "inspection/profile/contour_waves.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"

namespace sigmaray {
namespace {

// Two functions, at each ray. A trend leaves the second 0.
std::vector<Vec2> wave_basis(const ElementPoints& element, bool closed, int order) {
  const Vec2 start = element.rays.front().origin_px;
  const Vec2 chord = element.rays[element.planned() - 1].origin_px - start;
  std::vector<Vec2> basis;
  for (const Ray& ray : element.rays) {
    basis.push_back(closed ? (order == 1 ? ray.direction : rotated(ray.direction, ray.direction))
                           : Vec2{dot(ray.origin_px - start, normalized(chord)), 0});
  }
  return basis;
}

// The least-squares wave, shrunk by what scatter alone would give once in a hundred contours.
std::vector<double> sure_wave(std::span<const Vec2> basis, std::span<const std::size_t> rays,
                              std::span<const double> values) {
  constexpr double kChance = 9.2;  // χ² of two degrees of freedom at 99 %
  const auto count = static_cast<double>(rays.size());
  Vec2 centre;
  for (const std::size_t ray : rays) centre += basis[ray] / count;
  Vec2 squares{1e-12, 1e-12};
  Vec2 products;
  for (std::size_t i = 0; i < rays.size(); ++i) {
    const Vec2 at = basis[rays[i]] - centre;
    squares += Vec2{square(at.x), square(at.y)};
    products += values[i] * at;
  }
  const Vec2 amplitude{products.x / squares.x, products.y / squares.y};
  const double explained = dot(amplitude, products);
  const double variance = (sample_variance(values) * (count - 1) - explained) / (count - 3);
  const double kept = explained > kChance * variance && explained > 0
                          ? std::sqrt(1 - kChance * std::max(0.0, variance) / explained)
                          : 0;
  std::vector<double> wave;
  for (const Vec2 at : basis) wave.push_back(kept * dot(amplitude, at - centre));
  return wave;
}

}  // namespace

ContourWaves contour_waves(const ElementPoints& element, bool closed) {
  constexpr std::size_t kMinWavePoints = 12;
  const std::vector<double> none(element.rays.size());
  std::vector<std::size_t> rays;
  std::vector<double> widths_px;
  std::vector<double> lights;
  for (std::size_t ray = 0; element.failure.empty() && ray < element.planned(); ++ray) {
    const RayEdge& edge = element.edges[ray];
    if (edge.status != RayStatus::kOk || !edge.step) continue;
    rays.push_back(ray);
    // A slanting ray's samples are longer than a pixel, and hide more of the blur.
    const double step_px = edge.profile.step_px();
    widths_px.push_back(
        std::min(step_px * std::sqrt(square(edge.step->blur) + 1.0 / 12), 3 * element.blur_px + 1));
    lights.push_back(edge.step->bright - edge.step->dark);
  }
  if (rays.size() < kMinWavePoints) return {none, none, none};
  const double light = mean(lights);
  for (double& each : lights) each /= light;
  // A step that is sharper than this has too few samples on its slope, and its fitted width follows
  // its place between the pixels.
  constexpr double kMinFittedBlurPx = 0.5;
  if (element.blur_px < kMinFittedBlurPx) std::ranges::fill(widths_px, 0);
  const std::vector<Vec2> first = wave_basis(element, closed, 1);
  if (!closed) return {sure_wave(first, rays, widths_px), none, none};
  return {sure_wave(first, rays, widths_px),
          sure_wave(wave_basis(element, closed, 2), rays, widths_px),
          sure_wave(first, rays, lights)};
}

}  // namespace sigmaray
