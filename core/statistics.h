// Summaries of small samples. Each needs at least one value; the variance needs two.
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
