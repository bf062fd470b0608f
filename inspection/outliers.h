// Dust and burrs among the points of one contour.
#pragma once

#include <span>
#include <vector>

namespace sigmaray {

struct ContourPoint {
  int ray = 0;
  double residual_px = 0;  // from a fit through all the points
  double u_px = 0;         // from grey noise
};

struct Outliers {
  std::vector<int> rays;
  bool capped = false;  // more points stand out than may be left out
};

// Points that stand out from the contour's smooth form, its roughness and their own noise alike,
// with the shoulders next to them. `points` are in ray order; `closed` is for a full circle.
// At most 30 % of the points, and none of fewer than 8.
Outliers find_outliers(std::span<const ContourPoint> points, int rays, bool circle, bool closed);

}  // namespace sigmaray
