// Groups the transitions on an element's rays into contours of its shape, each of one polarity.
// Each is then followed from ray to ray wherever its form leaves the ideal shape.
//
// Assumes: rays in order along the contour.
// Valid: for up to 24 contours of each polarity, each within tolerance_px() of its model on 12 % or
//   more of the rays in the image. Some may be chance.
// Source: random sample consensus, with a fixed seed; test suite Contour.
#pragma once

#include <span>
#include <vector>

#include "inspection/contour/contour_model.h"
#include "inspection/contour/ray_scan.h"

namespace sigmaray {

struct ContourHypothesis {
  ContourModel model;
  int sign = 1;                            // +1 from dark to light
  std::vector<const Transition*> members;  // one a ray; null where the ray has none
  double height = 0;                       // the members' median, without its sign
  double blur_px = 0;
};

// How far a transition may lie from a model and still be on it.
inline double tolerance_px(double blur_px) { return 1.5 + 0.2 * blur_px; }

// The hypotheses point into `rays`.
std::vector<ContourHypothesis> ransac_contours(const ElementPlan& element,
                                               std::span<const ScannedRay> rays);

}  // namespace sigmaray
