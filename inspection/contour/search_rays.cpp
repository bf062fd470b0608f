#include "inspection/contour/search_rays.h"

#include <algorithm>

#include "edge/rays.h"

namespace sigmaray {

std::vector<Ray> element_rays(const ElementPlan& element) {
  if (element.kind == ShapeKind::kCircle) {
    return circle_rays(element.centre_px, element.radius_px, element.arc_from_deg,
                       element.arc_span_deg, element.rays, element.search_px);
  }
  if (element.kind == ShapeKind::kLine) {
    return line_rays(element.from_px, element.to_px, element.rays, element.search_px);
  }
  return {{element.centre_px, element.direction, element.search_px}};
}

SearchRays lay_rays(const ElementPlan& element) {
  constexpr int kMinScanRays = 48;
  if (element.kind == ShapeKind::kPoint) return {element_rays(element)};
  const int gaps = std::max(1, is_closed(element) ? element.rays : element.rays - 1);
  const int stride = (kMinScanRays + gaps - 1) / gaps;
  ElementPlan dense = element;
  dense.rays += gaps * (stride - 1);
  return {element_rays(dense), static_cast<std::size_t>(stride)};
}

}  // namespace sigmaray
