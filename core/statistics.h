// Mean, median and sample variance (divisor n − 1) of small samples.
//
// Assumes: finite values.
// Valid: from one value on, the variance from two; this is not checked.
// Source: the usual definitions; test suite Statistics.
#pragma once

#include <span>
#include <vector>

namespace sigmaray {

// A normal distribution's standard deviation over its median absolute deviation.
constexpr double kSdPerMad = 1.482602;

double mean(std::span<const double> values);
double sample_variance(std::span<const double> values);
double median(std::vector<double> values);

}  // namespace sigmaray
