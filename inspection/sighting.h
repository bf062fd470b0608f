// One image, measured as far as its points in pixels and their predicted repeatability.
#pragma once

#include <vector>

#include "features/footprint.h"
#include "inspection/camera_noise.h"
#include "inspection/result.h"

namespace sigmaray {

struct RayIndex {
  std::size_t element = 0;
  std::size_t ray = 0;
};

struct Sighting {
  Result result;  // without characteristics and lengths in the plan's unit
  Levels levels;
  KnownNoise noise;
  std::vector<RayIndex> used;  // the points whose status is ok, element by element
  SharedNoise shared;          // among those

  const PointResult& point(RayIndex index) const {
    return result.elements[index.element].points[index.ray];
  }
  PointResult& point(RayIndex index) { return result.elements[index.element].points[index.ray]; }
};

}  // namespace sigmaray
