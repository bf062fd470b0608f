#include "inspection/contour/edge_hints.h"

#include <algorithm>

namespace sigmaray {
namespace {

// Conventions. A neighbour changes the range by its share, and the edge by about that share of the
// blur; the threshold's clamp hides 10 %.
constexpr double kFaintShare = 0.02;
constexpr double kClutterShare = 0.12;

}  // namespace

EdgeHint hint_at(const ScannedRay& ray, const Transition& own,
                 std::span<const Transition* const> of_contours) {
  EdgeHint hint{ray.ray, has_contrast(own) ? RayStatus::kOk : RayStatus::kLowContrast, own};
  hint.weight = contrast_weight(own);
  for (const Transition& other : ray.transitions) {
    const double share = std::abs(other.height / own.height);
    if (&other == &own || share < kFaintShare ||
        ((share < kClutterShare || !has_contrast(other)) &&
         std::ranges::find(of_contours, &other) == of_contours.end())) {
      continue;
    }
    const double apart_px = std::abs(other.offset_px - own.offset_px);
    double& gap_px = &other < &own ? hint.gap_before_px : hint.gap_after_px;
    gap_px = std::min(gap_px, apart_px);
    if (other.height / own.height < -0.5) hint.width_px = std::min(hint.width_px, apart_px);
  }
  return hint;
}

EdgeHint hint_without_edge(const ScannedRay& ray) {
  EdgeHint hint{.ray = ray.ray};
  if (!ray.covers(0)) {
    hint.status = RayStatus::kOutsideImage;
  } else if (std::ranges::none_of(ray.transitions, has_contrast) &&
             std::ranges::any_of(ray.transitions, [&](auto& one) { return ray.searches(one); })) {
    hint.status = RayStatus::kLowContrast;
  }
  return hint;
}

EdgeHint hint_near(const ScannedRay& ray, double offset_px, double within_px, int bright_side) {
  const Transition* highest = nullptr;
  for (const Transition& one : ray.transitions) {
    if (bright_side * one.height <= 0 || std::abs(one.offset_px - offset_px) > within_px) continue;
    if (highest == nullptr || std::abs(one.height) > std::abs(highest->height)) highest = &one;
  }
  return highest != nullptr ? hint_at(ray, *highest) : hint_without_edge(ray);
}

}  // namespace sigmaray
