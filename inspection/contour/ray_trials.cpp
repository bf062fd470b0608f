#include "inspection/contour/ray_trials.h"

#include <algorithm>
#include <random>

#include "core/random_stream.h"
#include "inspection/contour/edge_hints.h"

namespace sigmaray {

// Each stream starts at a place of its own in one table.
std::span<const double> trial_normals(std::size_t stream, int count) {
  constexpr std::size_t kTableSize = 16384;
  static const std::vector<double> kTable = [] {
    SplitMix random;
    std::normal_distribution<double> normal;
    std::vector<double> table(kTableSize);
    for (double& one : table) one = normal(random);
    return table;
  }();
  return std::span(kTable).subspan(subkey(0, stream) % (kTableSize - count), count);
}

std::vector<TrialPoint> try_ray(const ImageView& image, const GreyNoise& noise,
                                const ElementPlan& element, const ElementPoints& points,
                                std::size_t ray, double near_px, int trials) {
  const RayEdge& own = points.edges[ray];
  const double blur_px = own.blur_px > 0 ? own.blur_px : points.blur_px;
  const double side = points.polarity == Polarity::kLightToDark ? -1 : 1;
  Ray rising = points.rays[ray];
  rising.direction = points.to_bright(ray);
  // Past any neighbour that could narrow the window.
  const double reach_px = std::min(2 * threshold_half_width_px(blur_px) + 6, 400.0);
  const Profile profile(image, rising, side * near_px - reach_px, side * near_px + reach_px,
                        element.edge.band_px);
  std::vector<TrialPoint> found(trials);
  for (int trial = 0; trial < trials; ++trial) {
    Profile other = profile.with_noise(noise, trial_normals(subkey(ray, trial), profile.size()));
    const EdgeHint hint =
        hint_near(scan_profile(rising, other, noise), side * near_px, tolerance_px(blur_px), 1);
    const RayEdge edge = threshold_edge_on(std::move(other), noise, hint, blur_px);
    if (edge.status == RayStatus::kOk && std::abs(edge.offset_px) <= rising.reach_px)
      found[trial] = {side * edge.offset_px + own.curvature_px, points.weight(edge)};
  }
  return found;
}

}  // namespace sigmaray
