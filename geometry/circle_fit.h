// The iteration behind fit_shape() for circles.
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

// Gauss-Newton on the orthogonal distances, started from Taubin's algebraic fit. Takes points whose
// centroid is 0 and whose mean squared distance from it is 1. Empty where it does not converge.
std::optional<ArcFit> fit_arc(std::span<const Vec2> points);

}  // namespace sigmaray
