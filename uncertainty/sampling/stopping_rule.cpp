#include "uncertainty/sampling/stopping_rule.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"
#include "uncertainty/sampling/quantiles.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMinBatches = 4;  // with the standard's two, chance often stops it early

}  // namespace

double numerical_tolerance(double u, int digits) {
  return u > 0 ? std::pow(10, std::floor(std::log10(u)) - digits + 1) / 2 : 0;
}

void StoppingRule::add_batch(std::span<const float> trials, double coverage) {
  const Moments moments = moments_of(trials);
  const Interval interval = central_interval(trials, coverage);
  for (std::size_t i = 0;
       const double figure : {moments.mean, moments.sd, interval.lower, interval.upper}) {
    batches_[i++].push_back(figure);
  }
}

bool StoppingRule::settled(int digits) const {
  const std::size_t count = batches_[0].size();
  if (count < kMinBatches) return false;
  const double tolerance = numerical_tolerance(mean(batches_[1]), digits);
  return std::ranges::all_of(batches_, [&](const std::vector<double>& figures) {
    return 2 * std::sqrt(sample_variance(figures) / static_cast<double>(count)) <= tolerance;
  });
}

}  // namespace sigmaray
