#include "edge/response.h"

#include <algorithm>

#include "core/statistics.h"

namespace sigmaray {
namespace {

// One ray's residuals reach this multiple of the noise variance by chance.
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

// The residuals' variance over the noise's, scaled so that pure noise gives a median of 1.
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

}  // namespace

void describe_threshold_response(const GreyNoise& noise, std::span<RayEdge> contour) {
  std::vector<double> misfits;
  for (RayEdge& edge : contour) {
    if (edge.status != RayStatus::kOk) continue;
    use_samples(noise, edge.threshold.window.first, edge.threshold.window.size, edge);
    misfits.push_back(std::max(1.0, misfit(edge)));
  }
  if (misfits.empty()) return;
  const double usual = median(misfits);
  auto own = misfits.begin();
  for (RayEdge& edge : contour) {
    if (edge.status != RayStatus::kOk) continue;
    const double real_share = std::sqrt(1 - std::min(1 / usual, kChanceMisfit / *own++));
    for (std::size_t i = 0; i < edge.clean.size(); ++i) {
      edge.clean[i] += real_share * (edge.profile.grey()[edge.first_used + i] - edge.clean[i]);
    }
    edge.sensitivity = threshold_sensitivities(edge);
  }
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
