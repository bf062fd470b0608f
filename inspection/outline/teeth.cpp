#include "inspection/outline/teeth.h"

#include <algorithm>

namespace sigmaray {
namespace {

constexpr double kMinToothPx = 0.125;  // from crest to trough, the least flaw
constexpr double kMinSeenPx = 0.05;    // a convention
constexpr double kSharpPx = 0.7;       // of blur; on a sharper edge, the pixel grid feigns 0.1 px
constexpr int kLongestPitch = 32;
constexpr int kMinRepeats = 8;
constexpr double kMinSwing = 0.8;           // of the variance: 2 for a pure wave, 0 for roughness
constexpr double kSamplingVariance = 0.25;  // of a pixel's width and the interpolation
constexpr double kMinKept = 0.1;  // below it, an error of the blur would decide the estimate

}  // namespace

std::optional<Teeth> find_teeth(const TracedOutline& outline, const Flaws& flaws) {
  std::vector<double> waves = flaws.departures_px;
  for (int i = 0; i < outline.size(); ++i) {
    const Flaw* flaw = flaws.at(i);
    if (outline.points[i].sight != Sight::kEdge || (flaw != nullptr && !flaw->counts)) waves[i] = 0;
  }
  const auto covariance = [&](int lag) {
    double sum = 0;
    for (int i = lag; i < outline.size(); ++i) sum += waves[i] * waves[i - lag];
    return sum / (outline.size() - lag);
  };
  const double least_px = outline.blur_px < kSharpPx ? kMinToothPx : kMinSeenPx;
  std::vector<double> by_lag{covariance(0)};
  if (2 * by_lag[0] < square(least_px)) return std::nullopt;
  const int longest = std::min(kLongestPitch, outline.size() / kMinRepeats);
  for (int lag = 1; lag <= longest + 1; ++lag) by_lag.push_back(covariance(lag));
  double trough = by_lag[0];
  for (int lag = 1; lag <= longest; ++lag) {
    trough = std::min(trough, by_lag[lag]);
    // A cosine's covariance swings by its amplitude squared.
    const double swing = by_lag[lag] - trough;
    if (by_lag[lag] < by_lag[lag + 1] || swing < kMinSwing * by_lag[0] || swing < square(least_px))
      continue;
    const double bend = 2 * by_lag[lag] - by_lag[lag - 1] - by_lag[lag + 1];
    const double pitch_px = outline.spacing_px *
                            (lag + (by_lag[lag + 1] - by_lag[lag - 1]) / std::max(2 * bend, 1e-12));
    const double kept = std::exp(-2 * square(std::numbers::pi / pitch_px) *
                                 (square(outline.blur_px) + kSamplingVariance));
    if (std::sqrt(swing) < kMinToothPx * kept) break;
    return Teeth{pitch_px, std::sqrt(swing), std::sqrt(swing) * (1 / std::max(kept, kMinKept) - 1)};
  }
  return std::nullopt;
}

}  // namespace sigmaray
