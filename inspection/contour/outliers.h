// Dust and burrs among the points of one contour, with the shoulders next to them. Of n points, one
// stands out if it is further from the smooth form than 0.25 px, 6 u and (4 + 30/n)·s alike.
//
// Assumes: roughness s that is about normal. A long, gentle swell is form and stays.
// Valid: from 8 points on; where over 30 % stand out, none is left out. The third limit is capped
//   at 2 px, or at 15 % of the radius or half length if that is more.
// Source: our own; test suites Outliers, ElementPoints and Borderline.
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

// `points` are in ray order.
Outliers find_outliers(const ElementPlan& element, std::span<const ContourPoint> points);

}  // namespace sigmaray
