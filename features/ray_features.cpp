#include "features/ray_features.h"

#include <algorithm>

#include "core/statistics.h"

namespace sigmaray {
namespace {

using F = Feature;

void add_histogram(const HistogramLevels& levels, FeatureVector& f) {
  f[F::kGwU] = levels.dark.outer_level;
  f[F::kGwO] = levels.bright.outer_level;
  f[F::kGwM] = (f[F::kGwO] + f[F::kGwU]) / 2;
  f[F::kKGlob] = f[F::kGwO] - f[F::kGwU];
  f[F::kHMaxU] = levels.dark.mode_count;
  f[F::kGwMaxU] = levels.dark.mode;
  f[F::kHMaxO] = levels.bright.mode_count;
  f[F::kGwMaxO] = levels.bright.mode;
  f[F::kHMU] = levels.dark.mean_count;
  f[F::kHMO] = levels.bright.mean_count;
  f[F::kSpU] = levels.dark.centroid;
  f[F::kSpO] = levels.bright.centroid;
  f[F::kDeltaSp] = f[F::kSpO] - f[F::kSpU];
}

void add_flanks(std::span<const double> left, std::span<const double> right, FeatureVector& f) {
  const auto range = [](std::span<const double> flank) {
    return std::ranges::max(flank) - std::ranges::min(flank);
  };
  const auto sd = [](std::span<const double> flank) {
    return flank.size() < 2 ? 0 : std::sqrt(sample_variance(flank));
  };
  f[F::kAPixelL] = static_cast<double>(left.size());
  f[F::kAPixelR] = static_cast<double>(right.size());
  f[F::kKAbsL] = range(left);
  f[F::kKAbsR] = range(right);
  f[F::kSL] = sd(left);
  f[F::kSR] = sd(right);
  f[F::kGwMeanL] = mean(left);
  f[F::kGwMeanR] = mean(right);
  f[F::kKM] = std::abs(f[F::kGwMeanR] - f[F::kGwMeanL]);
  f[F::kIM] = (f[F::kGwMeanR] + f[F::kGwMeanL]) / 2;
  f[F::kSNorm] = 100 * (f[F::kSL] + f[F::kSR]) / 512;
}

int curvature_sign_changes(std::span<const double> grey) {
  int changes = 0;
  double previous = 0;
  for (std::size_t i = 1; i + 1 < grey.size(); ++i) {
    const double curvature = grey[i - 1] - 2 * grey[i] + grey[i + 1];
    if (std::abs(curvature) < 1e-9) continue;
    if (curvature * previous < 0) ++changes;
    previous = curvature;
  }
  return changes;
}

void add_window(const RayEdge& edge, FeatureVector& f) {
  const ThresholdWindow& window = edge.threshold.window;
  const auto [position, min, max] = edge.threshold.reading;
  const auto grey = std::span(edge.profile.grey()).subspan(window.first, window.size);
  const double margin = kClampShare * (max - min) - kClampMargin;
  f[F::kGwSpMin] = min;
  f[F::kGwSpMax] = max;
  f[F::kKSp] = max - min;
  f[F::kNs] = curvature_sign_changes(grey);

  // Weighted moments of the grey value g, the place t and the ideal step s.
  double n = 0, g = 0, t = 0, s = 0, gg = 0, tt = 0, ss = 0, gt = 0, gs = 0, departure = 0;
  for (int i = 1; i < window.size - 1; ++i) {
    const double weight = window.area_weight(i);
    const double place = window.first + i - position;
    const double step = std::clamp(place + 0.5, 0.0, 1.0);
    if (step == 0) f[F::kFL] += weight * std::max(0.0, grey[i] - (min + margin));
    if (step == 1) f[F::kFR] += weight * std::max(0.0, (max - margin) - grey[i]);
    departure += weight * square(grey[i] - (min + step * (max - min)));
    n += weight;
    g += weight * grey[i];
    t += weight * place;
    s += weight * step;
    gg += weight * square(grey[i]);
    tt += weight * square(place);
    ss += weight * square(step);
    gt += weight * grey[i] * place;
    gs += weight * grey[i] * step;
  }
  f[F::kDeltaStep] = std::sqrt(departure / n);
  f[F::kAR] = (n * gt - g * t) / (n * tt - t * t) / edge.profile.step_px();
  f[F::kKk] = (n * gs - g * s) / std::sqrt(std::max(1e-9, (n * gg - g * g) * (n * ss - s * s)));
}

}  // namespace

FeatureVector describe_ray(const RayEdge& edge) {
  const std::span<const double> grey = edge.profile.grey();
  const ThresholdWindow& window = edge.threshold.window;
  const int window_last = window.first + window.size - 1;
  const int first = std::min(edge.own_first, window.first);
  const int last = std::max(edge.own_first + edge.own_size - 1, window_last);
  FeatureVector features;
  add_histogram(edge.histogram, features);
  add_flanks(grey.subspan(first, window.first - first + 1),
             grey.subspan(window_last, last - window_last + 1), features);
  add_window(edge, features);
  features[F::kAPixel] = last - first + 1;
  features[F::kBlur] = edge.blur_px;
  return features;
}

}  // namespace sigmaray
