#include "inspection/extraction/point_features.h"

#include <algorithm>

#include "core/random_stream.h"
#include "features/ray_features.h"
#include "uncertainty/edge_trials/grey_noise_term.h"

namespace sigmaray {
namespace {

std::vector<EdgeConditions> conditions_of(std::span<const ElementPoints> elements,
                                          const PointFeatures& points) {
  std::vector<double> counts(elements.size());
  for (const RayIndex index : points.used) ++counts[index.element];
  std::vector<EdgeConditions> all(elements.size());
  for (std::size_t i = 0; i < points.used.size(); ++i) {
    const auto [element, ray] = points.used[i];
    const RayEdge& edge = elements[element].edges[ray];
    const int first = edge.threshold.window.first;
    const auto both_clipped = [&](int sample) {
      return edge.profile.wholly_clipped(sample) && edge.profile.wholly_clipped(sample + 1);
    };
    const double share = 1 / counts[element];
    EdgeConditions& conditions = all[element];
    conditions.blur_px += share * edge.blur_px;
    conditions.contrast += share * points.features[i][Feature::kKSp];
    if (both_clipped(first + edge.threshold.window.size - 2)) conditions.white_clipped += share;
    if (both_clipped(first)) conditions.black_clipped += share;
  }
  return all;
}

}  // namespace

PointFeatures describe_points(std::span<const ElementPoints> elements, const NoiseCurve& noise,
                              const Plan& plan, const NormalPool& normals, ThreadPool& pool) {
  PointFeatures points;
  for (std::size_t element = 0; element < elements.size(); ++element) {
    for (std::size_t ray = 0; ray < elements[element].edges.size(); ++ray) {
      if (elements[element].edges[ray].status == RayStatus::kOk)
        points.used.push_back({element, ray});
    }
  }
  points.features.resize(points.used.size());
  std::vector<Footprint> footprints(points.used.size());
  pool.for_each(points.used.size(), [&](std::size_t i, int) {
    const auto [element, ray] = points.used[i];
    const RayEdge& edge = elements[element].edges[ray];
    footprints[i] = {edge, noise.correlation_x, noise.correlation_y};
    points.features[i] = describe_ray(edge);
    points.features[i][Feature::kUMcm] =
        footprints[i].scatter_factor() *
        grey_noise_term_px(edge, plan.criterion, normals, subkey(element, ray), plan.trials);
  });
  points.shared = find_shared_noise(footprints);
  points.conditions = conditions_of(elements, points);
  return points;
}

}  // namespace sigmaray
