// Moments and quantiles of many trials, without sorting them all. All functions are thread-safe.
//
// Assumes: finite values, in any order.
// Valid: from two values on. The quantiles are those of a full sort, so they end at the extreme
//   values where there are too few for the coverage.
// Source: quickselect; test suites Quantiles and Moments.
#pragma once

#include <span>

namespace sigmaray {

struct Moments {
  double mean = 0;
  double sd = 0;
};

struct Interval {
  double lower = 0;
  double upper = 0;
};

Moments moments_of(std::span<const float> values);

// The quantiles at (1 ± coverage) / 2; the i-th smallest of n values stands at (i - 1/2) / n.
Interval central_interval(std::span<const float> values, double coverage);

// The least h for which that share of the values lies within ±h.
double symmetric_half_width(std::span<const float> values, double coverage);

}  // namespace sigmaray
