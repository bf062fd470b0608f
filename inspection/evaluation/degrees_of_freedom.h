// Student's t for the parts of a budget that were estimated from a few residuals.
//
// Assumes: normal, independent residuals, and parts that are independent of each other.
// Valid: from one degree of freedom on; from a million effective ones, nothing is widened. A form
//   value's whole u_repeat counts as estimated.
// Source: JCGM 100, G.4, with a floor of our own; test suites Points and Predict.
#pragma once

#include <span>
#include <vector>

#include "core/linear_algebra.h"
#include "uncertainty/propagation/problem.h"

namespace sigmaray {

// An element whose points' scatter was estimated from its residuals.
struct EstimatedFit {
  std::size_t element = 0;  // in the problem
  Matrix<3> covariance{};
  int freedom = 0;
  bool observed = true;  // else the scatter is a figure that a plan assumes
};

// A part of a quantity's standard uncertainty; `freedom` is 0 where it is known exactly.
struct EstimatedPart {
  double u = 0;
  int freedom = 0;
  bool observed = true;
};

// Of a ShapeChange, for points with independent errors `u` in x and y.
Matrix<3> fit_covariance(const Shape& fit, std::span<const Vec2> points, std::span<const Vec2> u);

// Student's coverage factor over the normal distribution's.
double student_widening(double freedom, double coverage);

// What each of the fits contributes to the quantity.
std::vector<EstimatedPart> estimated_parts(const Problem& problem,
                                           std::span<const EstimatedFit> fits,
                                           const Quantity& quantity, const Estimate& estimate);

// Widens the interval for the effective degrees of freedom (JCGM 100, G.4), and returns those.
// That formula covers too seldom where residuals are small by chance. So an observed part's own
// t·u is a floor: no further term may lower U. A k that the plan fixes stays, with less coverage.
std::optional<double> widen(std::span<const EstimatedPart> parts, const Quantity& quantity,
                            const IntervalRule& rule, Estimate& estimate);

}  // namespace sigmaray
