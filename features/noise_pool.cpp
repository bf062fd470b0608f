#include "features/noise_pool.h"

#include <cmath>
#include <cstddef>
#include <numbers>

#include "core/vec2.h"
#include "edge/normal_table.h"

namespace sigmaray::noise {
namespace {

// Rounding hides weak noise on a plateau that lies on a whole level, but not on an edge. The two
// lines follow the variance of a rounded normal: 0.1 on such a plateau is 0.17 elsewhere.
double with_hidden_noise(double level, double variance) {
  const double elsewhere = std::min(kRoundingVariance + 3 * variance, 0.115 + 0.655 * variance);
  const double on_whole_level = std::max(std::cos(2 * std::numbers::pi * level), 0.0);
  return variance + on_whole_level * std::max(elsewhere - variance, 0.0);
}

}  // namespace

double significant_correlation(double correlation, double count) {
  // Less changes an edge's scatter by under 3 %. Chance exceeds 3.5 standard errors once in 2000.
  constexpr double kSlight = 0.03;
  constexpr double kMost = 0.95;
  if (!(count > 0 && std::abs(correlation) > std::max(kSlight, 3.5 / std::sqrt(count)))) return 0;
  return std::clamp(correlation, -kMost, kMost);
}

double white_level(const Levels& levels) {
  return std::floor(static_cast<double>(levels.white) / levels.quantum);
}

bool near_clipping(double level, double variance, double white) {
  const double room = std::min(level, white - level);
  // At 2.5 standard deviations from the limit, clipping takes 1 % of the variance.
  return room <= 0 || square(room) < square(2.5) * variance;
}

// The mean distance from the limit, over the standard deviation, tells how much of a normal
// distribution was cut off, and so what share of its variance is left.
void undo_clipping(Pool& pool, double white) {
  constexpr double kMinFactor = 2;  // what a third of the pixels clipped would take
  const double room = std::min(pool.level(), white - pool.level());
  double left = 1;
  for (int step = 0; step <= 40; ++step) {
    const double z = 1 - 0.05 * step;  // the true level's distance from the limit
    const auto [unclipped, density] = normal_at(z);
    const double mean = z * unclipped + density;
    left = unclipped + z * mean - square(mean);
    if (square(mean) * pool.variance_sum / pool.dof <= square(room) * left) break;
  }
  pool.variance_sum *= std::max(1 / left, kMinFactor);
}

std::vector<Pool> joined(std::vector<Pool> pools, double enough_dof, double reach) {
  std::erase_if(pools, [](const Pool& pool) { return pool.dof <= 0; });
  std::vector<Pool> result;
  for (const Pool& pool : pools) {
    if (!result.empty()) {
      Pool& last = result.back();
      const double gap = pool.level() - last.level();
      // Conventions: one plateau's means spread by rounding, pattern and three times the noise.
      const double plateau = 2 + 3 * std::sqrt(std::min(last.variance(), pool.variance()));
      if (gap < plateau || (gap < reach && std::min(last.dof, pool.dof) < enough_dof)) {
        last.add(pool.level(), pool.variance_sum / pool.dof, pool.dof);
        continue;
      }
    }
    result.push_back(pool);
  }
  return result;
}

NoiseCurve curve_through(const std::vector<Pool>& pools) {
  // Up by twice as much of the variance's relative standard error as exceeds this.
  constexpr double kToleratedError = 0.05;
  // A convention: it limits the rounding up to the factor e in variance.
  constexpr double kMaxDoubt = 0.5;
  NoiseCurve curve;
  for (const Pool& pool : pools) {
    const double doubt = std::clamp(std::sqrt(2 / pool.dof) - kToleratedError, 0.0, kMaxDoubt);
    const double variance =
        with_hidden_noise(pool.level(), std::exp(2 * doubt) * pool.variance_sum / pool.dof);
    curve.knots.push_back({pool.level(), std::max(variance, kRoundingVariance)});
  }
  std::ranges::sort(curve.knots, {}, &NoiseKnot::value);
  return curve;
}

NoiseCurve in_stored_values(NoiseCurve curve, const Levels& levels) {
  for (NoiseKnot& knot : curve.knots) {
    knot.value *= levels.quantum;
    knot.variance *= square(levels.quantum);
  }
  return curve;
}

double quantile(std::vector<double> values, double share) {
  const auto rank = static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size()));
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values.begin()[rank];
}

}  // namespace sigmaray::noise
