#include "edge/noise_response.h"

#include <algorithm>

#include "core/statistics.h"
#include "edge/normal_table.h"

namespace sigmaray {
namespace {

// By chance, the residuals of 11 samples reach this multiple of the noise variance on 3 % of rays.
constexpr double kChanceMisfit = 2.5;

void use_samples(const GreyNoise& noise, int first, int count, RayEdge& edge) {
  edge.first_used = first;
  edge.clean.resize(count);
  edge.sd.resize(count);
  for (int i = 0; i < count; ++i) {
    edge.clean[i] = edge.step ? edge.step->at(first + i) : edge.profile.grey()[first + i];
    edge.sd[i] = std::sqrt(edge.profile.variance(first + i, edge.clean[i], noise));
  }
}

// The residuals' variance over the noise's, scaled so that pure noise gives a median of 1: the step
// takes 4 degrees of freedom, and the median of χ² lies about 0.7 below its mean.
double misfit(const RayEdge& edge) {
  double sum = 0;
  for (std::size_t i = 0; i < edge.clean.size(); ++i) {
    sum += square((edge.profile.grey()[edge.first_used + i] - edge.clean[i]) / edge.sd[i]);
  }
  return sum / std::max(1.0, edge.clean.size() - 4.7);
}

// Differences over ±1 sd, as the criterion has kinks that the noise smooths over.
std::vector<double> threshold_sensitivities(const RayEdge& edge) {
  std::vector<double> samples = edge.clean;
  std::vector<double> sensitivities(samples.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    for (const double side : {-1.0, 1.0}) {
      samples[i] = edge.clean[i] + side * edge.sd[i];
      sensitivities[i] +=
          side * read_window(edge.threshold.window, samples).position / (2 * edge.sd[i]);
    }
    samples[i] = edge.clean[i];
  }
  return sensitivities;
}

// The mean of the window's largest value under noise, or with `sign` -1 of its smallest. Each
// running maximum is taken as normal (Clark 1961).
double expected_extreme(const RayEdge& edge, int sign) {
  const ThresholdWindow& window = edge.threshold.window;
  const int end = sign > 0 ? window.size - 1 : 0;
  const int inner = end - sign;
  const double share = sign > 0 ? window.last_share : window.first_share;
  // The interpolated end shares its noise with the sample beside it.
  double level = sign * edge.clean[inner];
  double variance = square(edge.sd[inner]);
  const auto include = [&](double other, double other_variance, double covariance) {
    const double spread = std::sqrt(std::max(1e-18, variance + other_variance - 2 * covariance));
    const double lead = level - other;
    if (lead > 4 * spread) return;
    const auto [wins, density] = normal_at(lead / spread);
    const double lift = spread * density;
    const double above = lead * wins + lift;
    variance = (square(lead) + variance) * wins + other_variance * (1 - wins) + lead * lift -
               square(above);
    level = other + above;
  };
  include(sign * std::lerp(edge.clean[inner], edge.clean[end], share),
          square(1 - share) * variance + square(share * edge.sd[end]), (1 - share) * variance);
  for (int i = inner - sign; i > 0 && i < window.size - 1; i -= sign) {
    include(sign * edge.clean[i], square(edge.sd[i]), 0);
  }
  return sign * level;
}

// Shot noise lifts the maximum more than it lowers the minimum, which pulls toward the bright side.
double noise_bias(const RayEdge& edge) {
  const ThresholdWindow& window = edge.threshold.window;
  const double noisy =
      position_between(window, edge.clean, expected_extreme(edge, -1), expected_extreme(edge, 1));
  return (noisy - read_window(window, edge.clean).position) * edge.threshold.feedback;
}

}  // namespace

void describe_threshold_response(const GreyNoise& noise, std::span<RayEdge> contour,
                                 ThreadPool& pool) {
  std::vector<RayEdge*> found;
  for (RayEdge& edge : contour) {
    if (edge.status == RayStatus::kOk) found.push_back(&edge);
  }
  if (found.empty()) return;
  std::vector<double> misfits(found.size());
  pool.for_each(found.size(), [&](std::size_t ray, int) {
    RayEdge& edge = *found[ray];
    use_samples(noise, edge.threshold.window.first, edge.threshold.window.size, edge);
    misfits[ray] = std::max(1.0, misfit(edge));
  });
  const double usual = median(misfits);
  pool.for_each(found.size(), [&](std::size_t ray, int) {
    RayEdge& edge = *found[ray];
    const double real_share = std::sqrt(1 - std::min(1 / usual, kChanceMisfit / misfits[ray]));
    for (std::size_t i = 0; i < edge.clean.size(); ++i) {
      edge.clean[i] += real_share * (edge.profile.grey()[edge.first_used + i] - edge.clean[i]);
    }
    edge.sensitivity = threshold_sensitivities(edge);
    edge.offset_px -= edge.bright_side * noise_bias(edge) * edge.profile.step_px();
  });
}

bool describe_step_response(const GreyNoise& noise, StepWindow window, RayEdge& edge) {
  if (!edge.step) return false;
  const std::vector<double> all = step_sensitivities(edge.profile, noise, window, *edge.step);
  const auto used = [](double sensitivity) { return sensitivity != 0; };
  const auto first = std::find_if(all.begin(), all.end(), used);
  if (first == all.end()) return false;
  edge.sensitivity.assign(first, std::find_if(all.rbegin(), all.rend(), used).base());
  use_samples(noise, static_cast<int>(first - all.begin()),
              static_cast<int>(edge.sensitivity.size()), edge);
  return true;
}

}  // namespace sigmaray
