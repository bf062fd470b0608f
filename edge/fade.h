// A weight that falls to 0 as a ray nears a limit, so that crossing the limit moves no fit.
#pragma once

#include <algorithm>

namespace sigmaray {

// 1 at `full` and beyond it, 0 at `limit` and beyond that, and linear between.
constexpr double fade(double value, double full, double limit) {
  return std::clamp((value - limit) / (full - limit), 0.0, 1.0);
}

}  // namespace sigmaray
