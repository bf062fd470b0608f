#include "geometry/circle_fit.h"

#include <algorithm>

#include "core/linear_algebra.h"
#include "geometry/fit.h"

namespace sigmaray {
namespace {

constexpr int kMaxIterations = 500;
constexpr double kResidualRounding = 1e-13;  // of a residual, on points of unit spread

// Minimises the sum of (k (|p|² - 1) / 2 + b x + c y)² subject to k² + b² + c² = 1.
Arc algebraic_fit(std::span<const Vec2> points) {
  Matrix<3> moments{};
  for (const Vec2 p : points) {
    const Vector<3> row{(dot(p, p) - 1) / 2, p.x, p.y};
    moments.noalias() += row * row.transpose();
  }
  const Vector<3> best = least_eigenvector(moments);
  const double curvature = best[0];
  const Vec2 gradient{best[1], best[2]};
  const double slope = norm(gradient);
  const Vec2 normal = slope > kResidualRounding ? gradient / slope : Vec2{1, 0};
  return {curvature / (1 + slope) * normal, normal, curvature};
}

// Normal equations in the anchor's shift along the normal, the normal's turn and the curvature.
struct Linearisation {
  Matrix<3> matrix{};
  Vector<3> descent{};
  double sum_of_squares = 0;
};

Linearisation linearise(const Arc& arc, std::span<const Vec2> points,
                        std::span<const double> weights) {
  Linearisation result;
  const double k = arc.curvature;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double weight = weight_at(weights, i);
    const Vec2 q = points[i] - arc.anchor;
    const double along = cross(arc.normal, q);
    const double height = dot(arc.normal, q);
    const double radii = std::max(norm({k * along, 1 + k * height}), 1e-9);  // from the centre
    const double residual = (k * dot(q, q) + 2 * height) / (1 + radii);
    const Vector<3> slope{-(1 + k * height) / radii, along / radii,
                          (dot(q, q) - square(residual)) / (2 * radii)};
    result.matrix.noalias() += weight * slope * slope.transpose();
    result.descent -= weight * residual * slope;
    result.sum_of_squares += weight * square(residual);
  }
  return result;
}

Arc moved(const Arc& arc, const Vector<3>& step, double share) {
  return {arc.anchor + share * step[0] * arc.normal,
          normalized(arc.normal + share * step[1] * perpendicular(arc.normal)),
          arc.curvature + share * step[2]};
}

}  // namespace

std::optional<ArcFit> fit_arc(std::span<const Vec2> points, std::span<const double> weights) {
  const double floor = static_cast<double>(points.size()) * square(kResidualRounding);
  Arc arc = algebraic_fit(points);
  Linearisation here = linearise(arc, points, weights);
  double gain = 0;  // the fall in the sum of squares that a full step promises
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    const Vector<3> step = solve(here.matrix, here.descent).value_or(Vector<3>::Constant(NAN));
    gain = step.dot(here.descent);
    if (std::isnan(gain) || gain < -floor) return std::nullopt;
    if (gain <= floor) return ArcFit{moved(arc, step, 1), here.sum_of_squares};

    // The last steps gain less than the sum's own rounding, and must still be taken.
    const double ceiling = here.sum_of_squares + floor + std::sqrt(floor * here.sum_of_squares);
    double share = 1;
    Linearisation there = linearise(moved(arc, step, share), points, weights);
    while (!(there.sum_of_squares <= ceiling)) {
      share /= 2;
      if (share < 1e-9) return std::nullopt;
      there = linearise(moved(arc, step, share), points, weights);
    }
    arc = moved(arc, step, share);
    here = there;
  }
  // Large residuals slow the iteration; what is left then lies far below their scatter.
  if (gain <= 1e-10 * here.sum_of_squares) return ArcFit{arc, here.sum_of_squares};
  return std::nullopt;
}

}  // namespace sigmaray
