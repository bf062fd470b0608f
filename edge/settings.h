// What a plan says about an element's search rays, and what becomes of a ray.
#pragma once

#include <array>
#include <string_view>

#include "core/vec2.h"

namespace sigmaray {

struct Ray {
  Vec2 origin_px;  // on the nominal edge
  Vec2 direction;  // of length 1
  double reach_px = 0;

  Vec2 at(double offset_px) const { return origin_px + offset_px * direction; }
};

enum class Criterion { kDynamicThreshold, kProfileFit };

// Seen along the ray: outward for a circle, a quarter turn from `from`→`to` for a line.
enum class Polarity { kAuto, kDarkToLight, kLightToDark };

// Which contour counts where the rays cross several.
enum class EdgeChoice { kNearest, kFirst, kLast, kStrongest };

struct EdgeOptions {
  Criterion criterion = Criterion::kDynamicThreshold;
  Polarity polarity = Polarity::kAuto;
  EdgeChoice choice = EdgeChoice::kNearest;
  int band_px = 1;  // odd: the rows of pixels that a ray averages
};

enum class RayStatus { kOk, kOutsideImage, kNoEdge, kLowContrast, kEdgesTooClose, kOutlier };

// As in plans and results.
constexpr std::string_view name_of(Criterion criterion) {
  return criterion == Criterion::kProfileFit ? "profile-fit" : "dynamic-threshold";
}

constexpr std::string_view name_of(RayStatus status) {
  constexpr std::array kNames{"ok",           "outside image",   "no edge",
                              "low contrast", "edges too close", "outlier"};
  return kNames.at(static_cast<std::size_t>(status));
}

}  // namespace sigmaray
