// What is left of a contour's residuals once its smooth form (lobing, a bend) is taken out.
#pragma once

#include <span>
#include <vector>

#include "inspection/plan/plan.h"

namespace sigmaray {

struct ContourPoint {
  int ray = 0;
  double residual_px = 0;  // from a fit through all the points
  double u_px = 0;         // from grey noise
};

struct Roughness {
  std::vector<double> departures_px;  // one a point
  double sd_px = 0;                   // from their median size
};

// The form is a robust fit of up to five harmonics round a full circle, else of a polynomial.
// Takes at least 8 points, in ray order.
Roughness roughness(const ElementPlan& element, std::span<const ContourPoint> points);

}  // namespace sigmaray
