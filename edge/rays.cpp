#include "edge/rays.h"

#include <algorithm>

namespace sigmaray {

std::vector<Ray> circle_rays(Vec2 centre_px, double radius_px, double from_deg, double span_deg,
                             int count, double reach_px) {
  const int gaps = span_deg >= 360 ? count : std::max(1, count - 1);
  std::vector<Ray> rays;
  rays.reserve(count);
  for (int i = 0; i < count; ++i) {
    const Vec2 direction = unit_vector(radians(from_deg + span_deg * i / gaps));
    rays.push_back({centre_px + radius_px * direction, direction, reach_px});
  }
  return rays;
}

std::vector<Ray> line_rays(Vec2 from_px, Vec2 to_px, int count, double reach_px) {
  const Vec2 span = to_px - from_px;
  const Vec2 direction = perpendicular(normalized(span));
  std::vector<Ray> rays;
  rays.reserve(count);
  for (int i = 0; i < count; ++i) {
    const double share = static_cast<double>(i) / std::max(1, count - 1);
    rays.push_back({from_px + share * span, direction, reach_px});
  }
  return rays;
}

}  // namespace sigmaray
