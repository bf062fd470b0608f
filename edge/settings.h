// What a plan says about an element's search rays, and what becomes of a ray.
#pragma once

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
  switch (status) {
    case RayStatus::kOk:
      return "ok";
    case RayStatus::kOutsideImage:
      return "outside image";
    case RayStatus::kNoEdge:
      return "no edge";
    case RayStatus::kLowContrast:
      return "low contrast";
    case RayStatus::kEdgesTooClose:
      return "edges too close";
    case RayStatus::kOutlier:
      return "outlier";
  }
  return "no edge";
}

}  // namespace sigmaray
