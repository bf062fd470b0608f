#include "inspection/outline/added_rays.h"

#include <algorithm>

#include "core/transformed.h"
#include "geometry/fit.h"
#include "uncertainty/propagation/form_split.h"

namespace sigmaray {
namespace {

constexpr double kMinMisleadPx = 0.04;   // a convention; less is left to the budget's `form`
constexpr double kMinMisleadInSd = 4.5;  // chance exceeds it once in 6,000 circles
constexpr int kMaxRaysInAFit = 2000;
constexpr int kSectors = 12;

std::vector<Vec2> places_of(const TracedOutline& outline, const std::vector<int>& indices) {
  return transformed(indices, [&](int i) { return outline.points[i].at_px(); });
}

bool misleads(std::span<const Vec2> some, std::span<const Vec2> all, const Shape& whole,
              double noise_px) {
  const Fit part = fit_shape(whole.kind, some, whole.direction);
  if (!part.ok()) return true;
  double sum = 0;
  for (const Vec2 place : all) sum += square(part.shape.residual(place) - whole.residual(place));
  const double difference_px = std::sqrt(sum / static_cast<double>(all.size()));
  if (difference_px < kMinMisleadPx) return false;
  const FormSplit split = split_form(part.shape, some);
  const double variance = std::max(square(noise_px), split.freedom > 0 ? split.rest_variance() : 0);
  return difference_px > kMinMisleadInSd * std::sqrt(variance / static_cast<double>(some.size()));
}

// The places that divide each gap between two planned rays into so many parts.
std::vector<int> subdivided(const TracedOutline& outline, int parts) {
  std::vector<int> ends = outline.of_ray;
  if (outline.closed) ends.push_back(outline.size());
  std::vector<int> places;
  for (std::size_t ray = 1; ray < ends.size(); ++ray) {
    const int length = ends[ray] - ends[ray - 1];
    const int own = std::min(parts, length);
    for (int k = 1; k < own; ++k)
      places.push_back(ends[ray - 1] + (2 * k * length + own) / (2 * own));
  }
  return places;
}

}  // namespace

std::vector<int> places_between(const TracedOutline& outline, const Shape& fit,
                                const Sampling& sampling) {
  const int rays = static_cast<int>(outline.of_ray.size());
  const int most = std::min(outline.size() / std::max(1, outline.closed ? rays : rays - 1),
                            std::max(2, kMaxRaysInAFit / rays));
  if (most <= 1) return {};  // there is no room between the rays
  std::vector<int> usable;
  for (int i = 0; i < outline.size(); ++i) {
    if (sampling.usable[i]) usable.push_back(i);
  }
  const std::vector<Vec2> all = places_of(outline, usable);
  const Fit whole = fit_shape(fit.kind, all, fit.direction);
  if (!whole.ok()) return {};

  std::vector<int> added;
  for (int parts = 1; parts < most;) {
    std::vector<int> taken = added;
    std::ranges::copy_if(sampling.taken, std::back_inserter(taken),
                         [&](int i) { return sampling.usable[i]; });
    if (!misleads(places_of(outline, taken), all, whole.shape, outline.noise_px)) break;
    parts = std::min(most, std::max(4, 2 * parts));
    added = subdivided(outline, parts);
    std::erase_if(added, [&](int i) { return !sampling.usable[i]; });
  }
  return added;
}

std::vector<double> steady_residuals(const TracedOutline& outline, const Shape& fit) {
  const std::vector<double> own = transformed(
      outline.points, [&](const OutlinePoint& point) { return fit.residual(point.at_px()); });
  std::vector<double> steady(own.size());
  for (int i = 0; i < outline.size(); ++i) {
    const auto [low, high] = std::minmax(own[outline.index(i - 1)], own[outline.index(i + 1)]);
    steady[i] = std::clamp(own[i], low, high);
  }
  return steady;
}

std::vector<int> missed_peaks(const TracedOutline& outline, const Shape& fit,
                              const Sampling& sampling) {
  const std::vector<double> residuals = steady_residuals(outline, fit);
  std::vector<bool> taken(outline.points.size());
  for (const int i : sampling.taken) taken[i] = true;
  // A ray just past a sector's end stands for a slope that runs up to it.
  const int margin = std::min(outline.size() / kSectors,
                              outline.size() / static_cast<int>(outline.of_ray.size()) + 1);
  std::vector<int> peaks;
  for (int sector = 0; sector < kSectors; ++sector) {
    const int first = sector * outline.size() / kSectors;
    const int last = (sector + 1) * outline.size() / kSectors;
    for (const double sign : {1.0, -1.0}) {
      const auto height = [&](int i) { return sign * fit.residual(outline.points[i].at_px()); };
      int peak = -1;
      double met = 0;
      for (int k = first - margin; k < last + margin; ++k) {
        const int i = outline.index(k);
        if (taken[i]) met = std::max(met, sign * residuals[i]);
        if (k >= first && k < last && sampling.usable[i] && (peak < 0 || height(i) > height(peak)))
          peak = i;
      }
      if (peak >= 0 && sign * residuals[peak] > met + least_peak_px(outline)) peaks.push_back(peak);
    }
  }
  return peaks;
}

}  // namespace sigmaray
