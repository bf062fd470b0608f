// The variance of one pixel by its grey level, both on the 0..255 scale, linear between whole
// levels.
//
// Assumes: the noise depends on the level alone, and not on the place in the image.
// Valid: from 0 to 255; a grey beyond gets the variance at that end.
// Source: our own; CameraNoise::table() fills it. Test suite Accuracy.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "core/image.h"

namespace sigmaray {

struct GreyNoise {
  std::array<double, 257> by_level{};
  double rounding = 1.0 / 12;  // all that a clipped pixel keeps

  double variance(double grey) const {
    const double level = std::clamp(grey, 0.0, kWhite);
    const auto below = static_cast<std::size_t>(level);
    return by_level[below] + (level - below) * (by_level[below + 1] - by_level[below]);
  }
};

}  // namespace sigmaray
