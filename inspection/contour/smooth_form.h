// What is left of a contour's residuals, in pixels, once its smooth form (lobing, a bend) is taken
// out: up to five harmonics round a full circle, else a polynomial of degree up to 10, on a line 4.
//
// Assumes: most points lie on that form, and scatter about normally.
// Valid: from 8 points on, in ray order. There is one term for every six points, but at least the
//   ideal shape's; finer form counts as roughness.
// Source: our own, a robust fit with Tukey's weights; test suites Outliers and ElementPoints.
#pragma once

#include <span>
#include <vector>

#include "inspection/outline/outline.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

struct ContourPoint {
  int ray = 0;
  double residual_px = 0;  // from a fit through all the points
  double u_px = 0;         // from grey noise
  double weight = 1;
};

struct Roughness {
  std::vector<double> departures_px;  // one a point
  double sd_px = 0;                   // from the middle two fifths of their sizes
};

// `near_px` may hold a form that is nearly right, as its residual on each ray. It saves most steps.
Roughness roughness(const ElementPlan& element, std::span<const ContourPoint> points,
                    std::span<const double> near_px = {});

// The same for each point of an outline, toward the bright side. The form is fitted to the medians
// of up to 96 stretches, which teeth cannot fall in step with.
std::vector<double> departures_from_form(const ElementPlan& element, const TracedOutline& outline);

}  // namespace sigmaray
