#include "geometry/circle_fit.h"

#include <algorithm>

#include "core/small_matrix.h"

namespace sigmaray {
namespace {

using Vec3 = SmallVector<3>;
using Symmetric3 = SmallMatrix<3>;

constexpr int kMaxIterations = 500;
constexpr double kResidualRounding = 1e-13;  // of a residual, on points of unit spread

Vec3 cross3(const Vec3& a, const Vec3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Vec3 product(const Symmetric3& m, const Vec3& v, double factor) {
  return {factor * dot(m[0], v), factor * dot(m[1], v), factor * dot(m[2], v)};
}

Symmetric3 adjugate(const Symmetric3& m) {
  return {cross3(m[1], m[2]), cross3(m[2], m[0]), cross3(m[0], m[1])};
}

void add_outer_product(Symmetric3& m, const Vec3& v) {
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) m[i][j] += v[i] * v[j];
  }
}

// The adjugate's dominant eigenvector, found by repeated squaring, belongs to the least eigenvalue.
Vec3 least_eigenvector(const Symmetric3& matrix) {
  Symmetric3 m = adjugate(matrix);
  for (int i = 0; i < 12; ++i) {
    const double scale = 1 / square(m[0][0] + m[1][1] + m[2][2]);
    m = {product(m, m[0], scale), product(m, m[1], scale), product(m, m[2], scale)};
  }
  const Vec3 v = std::ranges::max(m, {}, [](const Vec3& row) { return dot(row, row); });
  const double length = std::sqrt(dot(v, v));
  return {v[0] / length, v[1] / length, v[2] / length};
}

// Minimises the sum of (k (|p|² - 1) / 2 + b x + c y)² subject to k² + b² + c² = 1.
Arc algebraic_fit(std::span<const Vec2> points) {
  Symmetric3 moments{};
  for (const Vec2 p : points) add_outer_product(moments, {(dot(p, p) - 1) / 2, p.x, p.y});
  const auto [curvature, b, c] = least_eigenvector(moments);
  const double slope = norm({b, c});
  const Vec2 normal = slope > kResidualRounding ? Vec2{b, c} / slope : Vec2{1, 0};
  return {curvature / (1 + slope) * normal, normal, curvature};
}

// Normal equations in the anchor's shift along the normal, the normal's turn and the curvature.
struct Linearisation {
  Symmetric3 matrix{};
  Vec3 descent{};
  double sum_of_squares = 0;
};

Linearisation linearise(const Arc& arc, std::span<const Vec2> points) {
  Linearisation result;
  const double k = arc.curvature;
  for (const Vec2 point : points) {
    const Vec2 q = point - arc.anchor;
    const double along = cross(arc.normal, q);
    const double height = dot(arc.normal, q);
    const double radii = std::max(norm({k * along, 1 + k * height}), 1e-9);  // from the centre
    const double residual = (k * dot(q, q) + 2 * height) / (1 + radii);
    const Vec3 slope{-(1 + k * height) / radii, along / radii,
                     (dot(q, q) - square(residual)) / (2 * radii)};
    add_outer_product(result.matrix, slope);
    for (int i = 0; i < 3; ++i) result.descent[i] -= slope[i] * residual;
    result.sum_of_squares += square(residual);
  }
  return result;
}

Arc moved(const Arc& arc, const Vec3& step, double share) {
  return {arc.anchor + share * step[0] * arc.normal,
          normalized(arc.normal + share * step[1] * perpendicular(arc.normal)),
          arc.curvature + share * step[2]};
}

}  // namespace

std::optional<ArcFit> fit_arc(std::span<const Vec2> points) {
  const double floor = static_cast<double>(points.size()) * square(kResidualRounding);
  Arc arc = algebraic_fit(points);
  Linearisation here = linearise(arc, points);
  double gain = 0;  // the fall in the sum of squares that a full step promises
  for (int iteration = 0; iteration < kMaxIterations; ++iteration) {
    const Symmetric3 cofactors = adjugate(here.matrix);
    const double determinant = dot(cofactors[0], here.matrix[0]);
    if (!(determinant > 0)) return std::nullopt;
    const Vec3 step = product(cofactors, here.descent, 1 / determinant);
    gain = dot(step, here.descent);
    if (gain <= floor) return ArcFit{moved(arc, step, 1), here.sum_of_squares};

    // The last steps gain less than the sum's own rounding, and must still be taken.
    const double ceiling = here.sum_of_squares + floor + std::sqrt(floor * here.sum_of_squares);
    double share = 1;
    Linearisation there = linearise(moved(arc, step, share), points);
    while (!(there.sum_of_squares <= ceiling)) {
      share /= 2;
      if (share < 1e-9) return std::nullopt;
      there = linearise(moved(arc, step, share), points);
    }
    arc = moved(arc, step, share);
    here = there;
  }
  // Large residuals slow the iteration; what is left then lies far below their scatter.
  if (gain <= 1e-10 * here.sum_of_squares) return ArcFit{arc, here.sum_of_squares};
  return std::nullopt;
}

}  // namespace sigmaray
