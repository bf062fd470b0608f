// Dust and burrs among the points of one contour.
#pragma once

#include <span>
#include <vector>

#include "inspection/contour/smooth_form.h"

namespace sigmaray {

// A bump on the verge of being an outlier, which is left out of some frames and stays in others.
struct Borderline {
  std::vector<int> rays;  // the peak first
  double variance = 0;    // p·(1 - p), where it stays with the probability p
};

struct Outliers {
  std::vector<int> rays;
  bool too_many = false;               // so many points stand out that they are taken as form
  double selection_sd_px = 0;          // as in ElementPoints
  std::vector<Borderline> borderline;  // the few highest
};

// Points that stand out from the contour's smooth form, its roughness and their own noise alike,
// with the shoulders next to them. A long, gentle swell is form and stays. At most 30 % of the
// points, and none of fewer than 8. `points` are in ray order.
Outliers find_outliers(const ElementPlan& element, std::span<const ContourPoint> points);

}  // namespace sigmaray
