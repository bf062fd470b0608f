#include "inspection/contour/ray_scan.h"

#include <algorithm>

#include "edge/dynamic_threshold.h"
#include "edge/fade.h"

namespace sigmaray {
namespace {

constexpr double kBeyondSearchPx =
    14;  // a neighbour further off leaves the window whole, up to a blur of 1.8 px
constexpr double kHaloReachPx = 6;      // a convention
constexpr double kMinContrastInSd = 6;  // a convention, half as much again as a transition needs
constexpr double kFullContrastShare = 1.5;  // of the least: 3 standard deviations more

double contrast_share(const Transition& transition) {
  return std::abs(transition.height) /
         std::max(kMinContrast, kMinContrastInSd * transition.noise_sd);
}

// Sharpening, diffraction and compression ring beside a strong edge.
std::vector<Transition> without_halos(const std::vector<Transition>& all) {
  std::vector<Transition> kept;
  kept.reserve(all.size());
  const auto count = std::ssize(all);
  for (std::ptrdiff_t i = 0; i < count; ++i) {
    const auto outshines = [&](const Transition& other) {
      return std::abs(all[i].height) < kWeakShare * std::abs(other.height) &&
             std::abs(all[i].offset_px - other.offset_px) <
                 std::max(kHaloReachPx, 3 * other.blur_px);
    };
    if (std::none_of(all.begin() + std::max<std::ptrdiff_t>(0, i - 3),
                     all.begin() + std::min(count, i + 4), outshines)) {
      kept.push_back(all[i]);
    }
  }
  return kept;
}

}  // namespace

bool has_contrast(const Transition& transition) { return contrast_share(transition) > 1; }

double contrast_weight(const Transition& transition) {
  return fade(contrast_share(transition), kFullContrastShare, 1);
}

ScannedRay scan_profile(const Ray& ray, const Profile& profile, const GreyNoise& noise) {
  if (profile.size() == 0) return {ray};
  return {.ray = ray,
          .from_px = profile.offset_px(0),
          .to_px = profile.offset_px(profile.size() - 1),
          .transitions = without_halos(find_transitions(profile, noise))};
}

std::vector<ScannedRay> scan_rays(const ImageView& image, const GreyNoise& noise,
                                  const ElementPlan& element, std::span<const Ray> rays,
                                  ThreadPool& pool) {
  const double ahead_px = element.search_px + kBeyondSearchPx;
  const double back_px =
      element.kind == ShapeKind::kCircle ? std::min(ahead_px, element.radius_px) : ahead_px;
  std::vector<ScannedRay> scanned(rays.size());
  pool.for_each(rays.size(), [&](std::size_t i, int) {
    const Profile profile(image, rays[i], -back_px, ahead_px, element.edge.band_px);
    scanned[i] = scan_profile(rays[i], profile, noise);
  });
  return scanned;
}

}  // namespace sigmaray
