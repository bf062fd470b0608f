#include "inspection/evaluation/lens_limit.h"

#include <algorithm>

#include "core/transformed.h"
#include "inspection/contour/search_rays.h"

namespace sigmaray {

std::vector<std::vector<Vec2>> LensLimit::shifts_px(std::span<const Vec2> points_px) const {
  if (distortion == 0) return {};
  const Vec2 centre_px = (field_px - Vec2{1, 1}) / 2;
  const double corner_squared = dot(field_px, field_px) / 4;
  const auto of_scale = [&](Vec2 point_px) { return (scaled ? distortion : 0) * point_px; };
  std::vector<std::vector<Vec2>> errors{transformed(points_px, [&](Vec2 point_px) {
    const Vec2 offset = point_px - centre_px;
    return distortion * dot(offset, offset) / corner_squared * offset - of_scale(point_px);
  })};
  if (scaled) errors.push_back(transformed(points_px, of_scale));
  return errors;
}

Vec2 field_about(std::span<const ElementPlan> elements) {
  Vec2 low{HUGE_VAL, HUGE_VAL};
  Vec2 high{1, 1};
  for (const ElementPlan& element : elements) {
    if (!element.joins.empty() || !element.placed) continue;
    for (const Ray& ray : element_rays(element)) {
      low = {std::min(low.x, ray.origin_px.x), std::min(low.y, ray.origin_px.y)};
      high = {std::max(high.x, ray.origin_px.x), std::max(high.y, ray.origin_px.y)};
    }
  }
  return high + Vec2{std::clamp(low.x, 0.0, high.x), std::clamp(low.y, 0.0, high.y)};
}

}  // namespace sigmaray
