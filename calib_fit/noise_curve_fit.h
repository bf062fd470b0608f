// One noise curve from those of several still scenes, and the straight line through it.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "core/image.h"
#include "features/noise_curve.h"

namespace sigmaray {

struct SceneNoise {
  std::string name;
  NoiseCurve curve;
};

struct FittedNoiseCurve {
  NoiseCurve curve;
  Diagnostics diagnostics;
};

// Knots at about the same level become one: their mean, or the largest if they disagree.
FittedNoiseCurve pool_scenes(std::span<const SceneNoise> scenes, Levels levels);

// variance = intercept + slope · value, in stored values. Measurements use the knots instead.
struct NoiseLine {
  double slope = 0;
  double intercept = 0;
  double largest_miss = 0;  // as a share of a knot's variance
};

// Empty where the knots lie too close together to show a slope.
std::optional<NoiseLine> line_through(const NoiseCurve& curve, Levels levels);

}  // namespace sigmaray
