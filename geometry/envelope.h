// Values that come from a shape's points themselves, in their unit: form by least squares or
// minimum zone, and the sizes of the largest inscribed and the smallest circumscribed circle.
//
// Assumes: form that is small against the size, since zones and inscribed circles are local
//   searches from the least-squares fit. The contour between the points is not seen.
// Valid: a zone is the narrowest met in 20 rounds. An inscribed circle is NaN where it would slip
//   out between the points.
// Source: minimax_simplex.h, and Welzl's algorithm; the test suite Envelope compares brute force.
#pragma once

#include <span>

#include "geometry/characteristic.h"

namespace sigmaray {

// The widest angle about `centre` that holds no point.
double widest_gap_deg(Vec2 centre, std::span<const Vec2> points);

// `fit` is the points' least-squares shape.
double evaluate_points(CharacteristicKind kind, Method method, const Shape& fit,
                       std::span<const Vec2> points);

}  // namespace sigmaray
