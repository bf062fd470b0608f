// Takes the difference between two frames, which removes the scene, and between two rows, which
// removes flicker. What separate stretches of a row then still have in common is row noise.
#include "features/row_noise.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "core/statistics.h"
#include "core/vec2.h"

namespace sigmaray {
namespace {

constexpr int kStretchPx =
    16;                        // far longer than demosaicing or a video amplifier correlates pixels
constexpr int kRowMargin = 2;  // rows either side that must be flat too, as an edge's flank shakes
constexpr double kMaxRowPixels = 4e6;     // bounds the time; they show a share of 0.1 %
constexpr std::size_t kMinRowPairs = 20;  // for a standard error

struct RowPair {
  const ImageView* before;
  const ImageView* after;
  int y;

  int sum(int x, int row) const { return before->at(x, y + row) + after->at(x, y + row); }
  int change(int x, int row) const { return after->at(x, y + row) - before->at(x, y + row); }
};

// The mean of the double difference over the stretch's flat pixels, if half of them are.
std::optional<double> stretch_mean(const RowPair& pair, int first, double variance, int white) {
  const double limit = 4 * 2 * std::sqrt(variance);  // four standard deviations of four pixels' sum
  double sum = 0;
  int count = 0;
  for (int x = first; x < first + kStretchPx; ++x) {
    const int level = pair.sum(x, 0);
    const int difference = pair.change(x, 0) - pair.change(x, 1);
    const int relief =
        std::max({std::abs(level - pair.sum(x, 1)), std::abs(level - pair.sum(x, -kRowMargin)),
                  std::abs(level - pair.sum(x, 1 + kRowMargin))});
    if (level <= 0 || level >= 2 * white || std::max(relief, std::abs(difference)) > limit)
      continue;
    sum += difference;
    ++count;
  }
  return 2 * count >= kStretchPx ? std::optional(sum / count) : std::nullopt;
}

struct RowSums {
  std::vector<double> shared;  // one estimate of the rows' variance for each pair
  std::vector<double> whole;   // a pixel's variance there

  void add(const RowPair& pair, const NoiseCurve& curve, int white) {
    double sum = 0;
    double squares = 0;
    double variances = 0;
    double count = 0;
    for (int x = 0; x + kStretchPx <= pair.before->width; x += kStretchPx) {
      const double variance = curve.variance_at(pair.sum(x + kStretchPx / 2, 0) / 2.0);
      const std::optional<double> own = stretch_mean(pair, x, variance, white);
      if (!own) continue;
      sum += *own;
      squares += square(*own);
      variances += variance;
      ++count;
    }
    if (count < 2) return;
    shared.push_back((square(sum) - squares) / (count * (count - 1)) / 4);
    whole.push_back(variances / count);
  }
};

}  // namespace

NoiseCurve RowNoise::within_rows(NoiseCurve curve) const {
  if (share > 0) curve.correlation_x = std::max(0.0, (curve.correlation_x - share) / (1 - share));
  return curve;
}

RowNoise row_noise_in(std::span<const ImageView> frames, const NoiseCurve& curve, Levels levels) {
  // Four standard errors, and more since successive pairs share a frame.
  constexpr double kSignificant = 5;
  // Less adds under 10 % to the scatter of a line of 100 rays.
  constexpr double kMinShare = 0.002;
  constexpr double kMaxShare = 0.9;  // a convention that leaves each pixel some noise of its own
  const ImageView& first = frames.front();
  const double pixels = static_cast<double>(frames.size()) * first.width * first.height;
  const int step = std::max(2, static_cast<int>(pixels / kMaxRowPixels));
  RowSums sums;
  for (std::size_t i = 1; i < frames.size(); ++i) {
    for (int y = kRowMargin; y + 1 + kRowMargin < first.height; y += step)
      sums.add({&frames[i - 1], &frames[i], y}, curve, levels.white);
  }
  if (sums.shared.size() < kMinRowPairs) return {};
  const double variance = mean(sums.shared);
  const double error =
      std::sqrt(sample_variance(sums.shared) / static_cast<double>(sums.shared.size()));
  const double share = variance / mean(sums.whole);
  if (!(variance > kSignificant * error && share > kMinShare)) return {};
  return {std::sqrt(variance) * levels.grey_per_value(), std::min(share, kMaxShare)};
}

}  // namespace sigmaray
