#include "uncertainty/edge_trials/plain_grey_noise_term.h"

#include <algorithm>
#include <cmath>
#include <random>

#include "uncertainty/edge_trials/grey_noise_term.h"

namespace sigmaray {
namespace {

std::optional<double> detect_threshold(const RayEdge& edge, std::span<const double> grey) {
  const ThresholdWindow& window = edge.threshold.window;
  const double half_width = (window.area_to - window.area_from + 1) / 2;
  const HistogramLevels levels = analyse_histogram(grey.subspan(edge.own_first, edge.own_size));
  const ThresholdEdge found =
      find_threshold_edge(grey, levels.threshold(), edge.position, half_width);
  if (found.status != RayStatus::kOk) return std::nullopt;
  return found.reading.position;
}

// The fit sees the samples as a row of 16-bit pixels, so its weights follow their level alone.
std::optional<double> detect_step(const RayEdge& edge, const GreyNoise& noise,
                                  std::span<const double> grey) {
  constexpr int kFullScale = 65535;
  Image row{static_cast<int>(grey.size()), 1, {kFullScale, 1}, {}};
  for (const double level : grey) {
    row.pixels.push_back(
        static_cast<std::uint16_t>(std::lround(std::clamp(level / kWhite, 0.0, 1.0) * kFullScale)));
  }
  const double length = row.width - 1;
  const Profile profile(row.view(), {{0, 0}, {1, 0}, length}, 0, length, 1);
  const double reach = step_half_width_px(edge.blur_px) / edge.profile.step_px();
  const double last_used = edge.first_used + edge.clean.size() - 1.0;
  const StepWindow window{std::min(reach, edge.position - edge.first_used),
                          std::min(reach, last_used - edge.position)};
  const std::optional<Step> step = fit_step(profile, noise, window, *edge.step);
  if (!step) return std::nullopt;
  return step->position;
}

double quantile(std::vector<double>& values, double share) {
  const auto nth = values.begin() + static_cast<std::ptrdiff_t>(share * values.size());
  std::nth_element(values.begin(), nth, values.end());
  return *nth;
}

}  // namespace

double plain_grey_noise_term_px(const RayEdge& edge, const GreyNoise& noise, Criterion criterion,
                                std::uint64_t seed, int trials) {
  std::vector<double> clean = edge.profile.grey();
  std::copy(edge.clean.begin(), edge.clean.end(), clean.begin() + edge.first_used);
  std::vector<double> sd(clean.size());
  for (int i = 0; i < std::ssize(clean); ++i) {
    sd[i] = std::sqrt(edge.profile.variance(i, clean[i], noise));
  }
  std::copy(edge.sd.begin(), edge.sd.end(), sd.begin() + edge.first_used);

  std::mt19937 random(static_cast<std::uint32_t>(seed ^ (seed >> 32)));
  std::normal_distribution<double> normal;
  std::vector<double> grey(clean.size());
  std::vector<double> positions;
  for (int trial = 0; trial < trials; ++trial) {
    for (std::size_t i = 0; i < grey.size(); ++i) grey[i] = clean[i] + sd[i] * normal(random);
    const std::optional<double> position = criterion == Criterion::kProfileFit
                                               ? detect_step(edge, noise, grey)
                                               : detect_threshold(edge, grey);
    if (position) positions.push_back(*position);
  }
  if (positions.size() < 2) return std::numeric_limits<double>::infinity();
  const double lower = quantile(positions, (1 - kRayCoverage) / 2);
  const double upper = quantile(positions, (1 + kRayCoverage) / 2);
  return (upper - lower) / kRayWidthInSd * edge.profile.step_px();
}

}  // namespace sigmaray
