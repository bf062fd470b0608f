// Dust and burrs among the points of one contour, with the shoulders next to them. Of n points, one
// stands out if it is further from the smooth form than 0.25 px, 6 u and (4 + 30/n)·s alike. From
// half of that limit on, its weight and its shoulders' falls, and reaches 0 as they are left
// out.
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

struct FadingPoint {
  int ray = 0;
  double weight = 1;  // a ray that is listed twice has the product
};

struct Outliers {
  std::vector<int> rays;
  bool too_many = false;  // so many points stand out that they are taken as form
  std::vector<FadingPoint> fading;
  std::vector<double> form_px;         // the smooth form's residual on each ray; may be empty
  std::vector<Borderline> borderline;  // the few highest
};

// `points` are in ray order. `near_px` is as for roughness().
Outliers find_outliers(const ElementPlan& element, std::span<const ContourPoint> points,
                       std::span<const double> near_px = {});

}  // namespace sigmaray
