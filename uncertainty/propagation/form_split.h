// Splits a fit's residuals into smooth form and a random rest. The waves are a whole circle's
// harmonics, or polynomials along a line or an arc, and count from 3.5 standard deviations.
//
// Assumes: the rest is independent from point to point.
// Valid: for at most 30 waves, and no more than a third of the degrees of freedom; finer form stays
//   in the rest. A point element, or one with no point to spare, gives zeros.
// Source: after Weißensee 2011, §6.2, and Hernla; the limits are our own. Test suite Budget.
#pragma once

#include <span>
#include <vector>

#include "uncertainty/propagation/problem.h"

namespace sigmaray {

// Points count as a whole circle where the mean of their normals is shorter than this: evenly
// spaced ones from about 310° on.
constexpr double kWholeCircleMeanNormal = 0.15;

// Residuals hold about this much more than the scatter predicts, from errors fixed to the pixels.
// 1.07 is derived for a fixed pattern of 0.5 %; twice that excess allows for poorer sensors.
constexpr double kHiddenNoise = 1.15;

struct FormSplit {
  std::vector<double> smooth;  // the waves that stand out from the rest
  std::vector<double> rest;
  int freedom = 0;  // of the rest

  double rest_variance() const;
};

FormSplit split_form(const Shape& fit, std::span<const Vec2> points);

// The variance across the contour that the scatters give each of an element's points.
std::vector<double> scatter_variances(const Problem& problem, const FittedElement& element);

// The smooth form, and as much of the rest as noise of these variances clearly cannot explain.
std::vector<double> denoised(const FormSplit& split, std::span<const double> variances);

}  // namespace sigmaray
