// The iteration behind fit_shape() for circles: it minimises the sum of squared orthogonal
// distances.
//
// Assumes: points whose centroid is 0 and whose mean squared distance from it is 1.
// Valid: from a whole circle to a straight line. It finds the minimum that its start leads to, and
//   is empty where it does not converge in 500 steps.
// Source: Gauss-Newton, started from Taubin's algebraic fit; test suite CircleFit.
#pragma once

#include <optional>
#include <span>

#include "core/vec2.h"

namespace sigmaray {

// A circle by a point on it, the normal there and the signed curvature. Unlike centre and radius,
// these stay well conditioned on short arcs and pass smoothly through the straight line.
struct Arc {
  Vec2 anchor;
  Vec2 normal;
  double curvature = 0;  // positive where the normal points outward
};

struct ArcFit {
  Arc arc;
  double sum_of_squares = 0;
};

std::optional<ArcFit> fit_arc(std::span<const Vec2> points, std::span<const double> weights = {});

}  // namespace sigmaray
