// Geometric least squares: each fit minimises the sum of squared orthogonal distances, in the
// points' unit.
//
// Assumes: no outliers. Points of unequal uncertainty count alike, unless weights are given.
// Valid: from minimum_points() on. Coincident, non-finite or directionless (line) points fail, as
//   does a circle that does not converge or whose curvature is within two standard deviations of 0.
// Source: Weißensee 2011, §6; the test suite FitOutsideData compares NIST's reference pairs.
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

// A line's direction is the one nearer `heading`. A point is the mean. `weights` are positive and
// at most 1, one a point; without them, all are 1. A line's centre lies abreast of the unweighted
// mean.
Fit fit_shape(ShapeKind kind, std::span<const Vec2> points, Vec2 heading = {1, 0},
              std::span<const double> weights = {});

inline double weight_at(std::span<const double> weights, std::size_t point) {
  return weights.empty() ? 1 : weights[point];
}

}  // namespace sigmaray
