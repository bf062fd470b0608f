#include "geometry/envelope.h"

#include <algorithm>
#include <random>

#include "core/transformed.h"
#include "geometry/minimax_simplex.h"

namespace sigmaray {
namespace {

constexpr int kMaxRounds = 20;
constexpr int kInscribedStarts = 8;
constexpr double kRounding = 1e-13;

std::vector<double> residuals_of(const Shape& shape, std::span<const Vec2> points) {
  return transformed(points, [&](Vec2 point) { return shape.residual(point); });
}

// The zone's width or the inscribed circle's residual, from the linear programme repeated about its
// own solution until that stays.
double refined(Method method, Shape shape, std::span<const Vec2> points) {
  const bool zone = method == Method::kMinimumZone;
  double best = NAN;
  for (int round = 0; round < kMaxRounds; ++round) {
    const std::vector<double> residuals = residuals_of(shape, points);
    const auto [low, high] = std::ranges::minmax(residuals);
    best = zone ? std::fmin(best, high - low) : std::fmax(best, low);
    const std::vector<Vec2> slopes = slopes_of(shape, points);
    MinimaxSimplex exchange(method, slopes);
    if (!exchange.solve(residuals)) return zone ? best : NAN;
    const Vec2 move = exchange.move();
    if (shape.kind == ShapeKind::kLine) {
      if (std::abs(move.x) < kRounding) break;
      shape.direction = normalized(shape.direction + move.x * perpendicular(shape.direction));
    } else {
      if (norm(move) < kRounding * (shape.radius + norm(shape.centre))) break;
      shape.centre += move;
    }
  }
  return best;
}

// Between two opposite points the circle has a local optimum on either side, so the search also
// starts from all around.
double inscribed_radius(const Shape& fit, std::span<const Vec2> points) {
  double best = refined(Method::kInscribed, fit, points);
  const auto [low, high] = std::ranges::minmax(residuals_of(fit, points));
  for (int i = 0; i < kInscribedStarts && !std::isnan(best); ++i) {
    Shape start = fit;
    start.centre += (high - low) * unit_vector(radians(360.0 * i / kInscribedStarts));
    best = std::fmax(best, refined(Method::kInscribed, start, points));
  }
  return fit.radius + best;
}

Shape circle_on(Vec2 a, Vec2 b) { return {ShapeKind::kCircle, (a + b) / 2, norm(b - a) / 2}; }

// Welzl's incremental algorithm, which takes linear time on points in random order.
double circumscribed_radius(const Shape& fit, std::span<const Vec2> given) {
  std::vector<Vec2> points = transformed(given, [&](Vec2 point) { return point - fit.centre; });
  std::ranges::shuffle(points, std::minstd_rand(points.size()));
  Shape circle = circle_on(points[0], points[0]);
  const auto holds = [&](Vec2 point) { return circle.residual(point) <= kRounding * fit.radius; };
  for (std::size_t i = 1; i < points.size(); ++i) {
    if (holds(points[i])) continue;
    circle = circle_on(points[i], points[i]);
    for (std::size_t j = 0; j < i; ++j) {
      if (holds(points[j])) continue;
      circle = circle_on(points[i], points[j]);
      for (std::size_t k = 0; k < j; ++k) {
        if (!holds(points[k])) circle = circle_through(points[i], points[j], points[k]);
      }
    }
  }
  return circle.radius;
}

}  // namespace

double widest_gap_deg(Vec2 centre, std::span<const Vec2> points) {
  std::vector<double> angles = transformed(points, [&](Vec2 point) {
    return degrees(std::atan2(point.y - centre.y, point.x - centre.x));
  });
  std::ranges::sort(angles);
  double widest = angles.empty() ? 360 : 360 + angles.front() - angles.back();
  for (std::size_t i = 1; i < angles.size(); ++i) {
    widest = std::max(widest, angles[i] - angles[i - 1]);
  }
  return widest;
}

double evaluate_points(CharacteristicKind kind, Method method, const Shape& fit,
                       std::span<const Vec2> points) {
  if (method == Method::kLeastSquares) {
    return evaluate_form(kind, fit.kind, residuals_of(fit, points));
  }
  if (method == Method::kMinimumZone) return refined(method, fit, points);
  return radii_in(kind) * (method == Method::kInscribed ? inscribed_radius(fit, points)
                                                        : circumscribed_radius(fit, points));
}

}  // namespace sigmaray
