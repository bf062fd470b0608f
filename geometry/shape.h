// The shapes that are fitted to points.
#pragma once

#include "core/vec2.h"

namespace sigmaray {

enum class ShapeKind { kCircle, kLine, kPoint };

struct Shape {
  ShapeKind kind = ShapeKind::kPoint;
  Vec2 centre;        // of a line: the centroid of its points
  double radius = 0;  // circles only
  Vec2 direction;     // lines only; of length 1

  // Signed distance from the contour: outward for a circle, along normal_at() for a line.
  double residual(Vec2 point) const {
    return kind == ShapeKind::kLine ? cross(direction, point - centre)
                                    : norm(point - centre) - radius;
  }
  Vec2 normal_at(Vec2 point) const {
    return kind == ShapeKind::kLine ? perpendicular(direction) : normalized(point - centre);
  }
};

// Not finite for points in a line.
inline Shape circle_through(Vec2 a, Vec2 b, Vec2 c) {
  const Vec2 u = b - a;
  const Vec2 v = c - a;
  const Vec2 to_centre = perpendicular(dot(v, v) * u - dot(u, u) * v) / (2 * cross(u, v));
  return {.kind = ShapeKind::kCircle, .centre = a + to_centre, .radius = norm(to_centre)};
}

}  // namespace sigmaray
