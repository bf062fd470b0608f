// Geometric least squares: each fit minimises the sum of squared orthogonal distances, unweighted.
#pragma once

#include <span>
#include <string>

#include "geometry/shape.h"

namespace sigmaray {

struct Fit {
  Shape shape;
  std::string failure = "not fitted";  // empty for a good fit

  bool ok() const { return failure.empty(); }
};

// The points that determine such a shape: 3, 2 or 1.
int minimum_points(ShapeKind kind);

// Too few, coincident, collinear (circle), directionless (line) or non-finite points fail, as does
// a fit that does not converge. A line's direction is the one nearer `heading`. A point is the
// mean. Points also count as collinear where their curvature is within two standard deviations of
// 0.
Fit fit_shape(ShapeKind kind, std::span<const Vec2> points, Vec2 heading = {1, 0});

}  // namespace sigmaray
