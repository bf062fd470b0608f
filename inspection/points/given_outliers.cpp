#include "inspection/points/given_outliers.h"

#include <numeric>

#include "core/statistics.h"
#include "geometry/envelope.h"
#include "inspection/contour/outliers.h"

namespace sigmaray {
namespace {

constexpr double kMaxGapInSteps = 2.5;  // of a circle that counts as closed

// Along the contour, from the middle of an arc.
std::vector<std::size_t> contour_order(const Shape& fit, std::span<const Vec2> points) {
  Vec2 middle{1e-9, 0};
  for (const Vec2 point : points) middle += fit.normal_at(point);
  std::vector<double> places;
  for (const Vec2 point : points) {
    const Vec2 offset = point - fit.centre;
    places.push_back(fit.kind == ShapeKind::kLine ? dot(fit.direction, offset)
                                                  : turn_rad(middle, offset));
  }
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return places[i]; });
  return order;
}

}  // namespace

bool mark_outliers(std::span<const GivenPoint> given, ElementResult& element) {
  const Shape& fit = element.fit;
  if (fit.kind == ShapeKind::kPoint) return true;
  std::vector<Vec2> points;
  std::vector<double> sizes;
  for (const GivenPoint& point : given) {
    sizes.push_back(std::abs(fit.residual(points.emplace_back(point.position))));
  }
  // The rule's least sizes are in pixels. With a pixel this small, only the statistics decide.
  const double pixel = std::max(2 * median(sizes), 1e-12 * (norm(points[0]) + norm(points[1])));
  const std::vector<std::size_t> order = contour_order(fit, points);
  ElementPlan plan{.kind = fit.kind,
                   .radius_px = fit.radius / pixel,
                   .from_px = points[order.front()] / pixel,
                   .to_px = points[order.back()] / pixel,
                   .rays = static_cast<int>(points.size())};
  if (fit.kind == ShapeKind::kCircle) {
    const double gap_deg = widest_gap_deg(fit.centre, points);
    if (gap_deg > kMaxGapInSteps * 360 / plan.rays) plan.arc_span_deg = 360 - gap_deg;
  }
  std::vector<ContourPoint> contour;
  for (const std::size_t i : order) {
    const Vec2 u = given[i].u.value_or(Vec2{});
    contour.push_back({static_cast<int>(contour.size()), fit.residual(points[i]) / pixel,
                       std::max(u.x, u.y) / pixel});
  }
  const Outliers outliers = find_outliers(plan, contour);
  for (const int place : outliers.rays) element.points[order[place]].status = RayStatus::kOutlier;
  return !outliers.too_many;
}

}  // namespace sigmaray
