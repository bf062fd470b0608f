// Values that come from a shape's points themselves: form, and the sizes of touching circles.
#pragma once

#include <span>

#include "geometry/characteristic.h"

namespace sigmaray {

// The widest angle about `centre` that holds no point.
double widest_gap_deg(Vec2 centre, std::span<const Vec2> points);

// A form value by any method, or an inscribed or circumscribed size. `fit` is the points'
// least-squares shape. NaN where an inscribed circle would slip out between the points.
double evaluate_points(CharacteristicKind kind, Method method, const Shape& fit,
                       std::span<const Vec2> points);

}  // namespace sigmaray
