// What both noise estimates share: from variances pooled by level to a curve. They work in camera
// levels (stored values over the quantum), so that they scale exactly with how an image is stored.
//
// Assumes: normal noise, rounded to whole levels and cut off at 0 and at white.
// Valid: down to the variance of rounding, 1/12, which is the least that it gives. A pool of under
//   800 degrees of freedom is rounded up, by at most the factor e.
// Source: our own; test suites NoiseFromFrames and NoiseFromImage.
#pragma once

#include <algorithm>
#include <vector>

#include "core/image.h"
#include "features/noise_curve.h"

namespace sigmaray::noise {

constexpr double kRoundingVariance = 1.0 / 12;
// Rounding alone lets a pixel's variance range from 0 to 1/4, so no less is expected of a pixel
// when outliers are sought.
constexpr double kMinExpectedVariance = 0.3;

// Variances found near one level, weighted by their degrees of freedom.
struct Pool {
  double dof = 0;
  double level_sum = 0;
  double variance_sum = 0;

  void add(double level, double variance, double weight) {
    dof += weight;
    level_sum += weight * level;
    variance_sum += weight * variance;
  }
  double level() const { return level_sum / dof; }
  double variance() const { return std::max(variance_sum / dof, kRoundingVariance); }
};

// Neighbouring pixels' correlation, from `count` pairs; 0 where it is slight or may be chance.
double significant_correlation(double correlation, double count);

double white_level(const Levels& levels);

// Whether clipping takes a noticeable part of the noise at this level.
bool near_clipping(double level, double variance, double white);

// Puts back the variance that clipping took from a pool near black or white.
void undo_clipping(Pool& pool, double white);

// Joins pools, given by rising level, that share a plateau, and those with less than `enough_dof`
// to a neighbour within `reach` levels. Drops the empty ones.
std::vector<Pool> joined(std::vector<Pool> pools, double enough_dof, double reach);

// In camera levels, from pools in any order.
NoiseCurve curve_through(const std::vector<Pool>& pools);

NoiseCurve in_stored_values(NoiseCurve curve, const Levels& levels);

// The value that the given share of `values` lies below.
double quantile(std::vector<double> values, double share);

}  // namespace sigmaray::noise
