#include "geometry/fit.h"

#include <fmt/core.h>

#include <limits>
#include <vector>

#include "geometry/characteristic.h"
#include "geometry/circle_fit.h"

namespace sigmaray {
namespace {

// Position, size and principal axis of a set of points.
struct Cloud {
  Vec2 centroid;
  double spread = 0;      // root mean square distance from the centroid
  double resolution = 0;  // what the coordinates' rounding leaves of a distance
  Vec2 axis;
  double elongation = 0;  // 0 with no preferred direction, 1 on a straight line
};

Fit refusal(ShapeKind kind, std::string reason) { return {{.kind = kind}, std::move(reason)}; }

Cloud describe(std::span<const Vec2> points, std::span<const double> weights) {
  double count = 0;
  Vec2 sum;  // of offsets from the first point, which keeps the digits of a far-off cloud
  for (std::size_t i = 0; i < points.size(); ++i) {
    count += weight_at(weights, i);
    sum += weight_at(weights, i) * (points[i] - points.front());
  }
  const Vec2 centroid = points.front() + sum / count;
  double xx = 0;
  double xy = 0;
  double yy = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec2 offset = points[i] - centroid;
    const Vec2 weighted = weight_at(weights, i) * offset;
    xx += weighted.x * offset.x;
    xy += weighted.x * offset.y;
    yy += weighted.y * offset.y;
  }
  const double spread = std::sqrt((xx + yy) / count);
  return {.centroid = centroid,
          .spread = spread,
          .resolution = 8 * std::numeric_limits<double>::epsilon() * (norm(centroid) + spread),
          .axis = unit_vector(std::atan2(2 * xy, xx - yy) / 2),
          .elongation = std::hypot(2 * xy, xx - yy) / (xx + yy)};
}

Fit fit_line(const Cloud& cloud, Vec2 heading) {
  if (cloud.elongation <= 1e-9 + cloud.resolution / cloud.spread) {
    return refusal(ShapeKind::kLine,
                   "the points spread equally in all directions and give no line");
  }
  const Vec2 direction = dot(cloud.axis, heading) < 0 ? -cloud.axis : cloud.axis;
  return {{.kind = ShapeKind::kLine, .centre = cloud.centroid, .direction = direction}, ""};
}

Fit fit_circle(const Cloud& cloud, std::span<const Vec2> points, std::span<const double> weights) {
  constexpr ShapeKind kKind = ShapeKind::kCircle;
  const auto count = static_cast<double>(points.size());
  std::vector<Vec2> scaled;
  scaled.reserve(points.size());
  double line_squares = 0;
  for (const Vec2 point : points) {
    scaled.push_back((point - cloud.centroid) / cloud.spread);
    line_squares +=
        weight_at(weights, scaled.size() - 1) * square(cross(cloud.axis, scaled.back()));
  }
  if (std::sqrt(line_squares / count) <= 1e-7 + cloud.resolution / cloud.spread) {
    return refusal(kKind, "the points are collinear and give no circle");
  }
  const std::optional<ArcFit> fit = fit_arc(scaled, weights);
  if (!fit) return refusal(kKind, "the fit does not converge: the points do not follow a circle");

  // Within two standard deviations of zero curvature, the radius has no upper bound.
  const double variance = points.size() > 3 ? fit->sum_of_squares / (count - 3) : 0;
  if (line_squares - fit->sum_of_squares <= 4 * variance) {
    return refusal(kKind,
                   "the points are collinear within their scatter and give no radius; "
                   "measure a longer arc");
  }
  const Arc& arc = fit->arc;
  return {{.kind = kKind,
           .centre = cloud.centroid + cloud.spread * (arc.anchor - arc.normal / arc.curvature),
           .radius = cloud.spread / std::abs(arc.curvature)},
          ""};
}

}  // namespace

int minimum_points(ShapeKind kind) {
  if (kind == ShapeKind::kCircle) return 3;
  return kind == ShapeKind::kLine ? 2 : 1;
}

Fit fit_shape(ShapeKind kind, std::span<const Vec2> points, Vec2 heading,
              std::span<const double> weights) {
  if (std::ssize(points) < minimum_points(kind)) {
    return refusal(kind, fmt::format("too few points: a {} needs at least {} and has {}",
                                     name_of(kind), minimum_points(kind), points.size()));
  }
  const Cloud cloud = describe(points, weights);
  if (!std::isfinite(cloud.resolution)) {
    return refusal(kind, "a point's coordinate is not a finite number, or is far too large");
  }
  if (kind == ShapeKind::kPoint) return {{.kind = kind, .centre = cloud.centroid}, ""};
  if (cloud.spread <= cloud.resolution) {
    return refusal(kind, fmt::format("the points coincide and give no {}", name_of(kind)));
  }
  if (kind == ShapeKind::kCircle) return fit_circle(cloud, points, weights);
  Fit fit = fit_line(cloud, heading);
  // Weights must not slide the centre along the line.
  if (fit.ok() && !weights.empty())
    fit.shape.centre +=
        dot(cloud.axis, describe(points, {}).centroid - cloud.centroid) * cloud.axis;
  return fit;
}

}  // namespace sigmaray
