// One image, measured as far as its points in pixels and their predicted repeatability.
#pragma once

#include <vector>

#include "features/footprint.h"
#include "inspection/noise/camera_noise.h"
#include "inspection/result.h"
#include "knowledgebase/frame_errors.h"

namespace sigmaray {

struct RayIndex {
  std::size_t element = 0;
  std::size_t ray = 0;
};

struct ImagePoints {
  Result result;  // without characteristics and lengths in the plan's unit
  Levels levels;
  Vec2 image_centre_px;
  CameraNoise noise;
  std::vector<RayIndex> used;  // the points whose status is ok, element by element
  SharedNoise shared;          // among those
  FrameErrors frame_errors;
  double model_error = 0;
  std::optional<Vec2> stage;
  std::optional<double> temperature_c;

  const PointResult& point(RayIndex index) const {
    return result.elements[index.element].points[index.ray];
  }
  PointResult& point(RayIndex index) { return result.elements[index.element].points[index.ray]; }

  Vec2 to_bright(RayIndex index) const {
    const bool falls = result.elements[index.element].polarity == Polarity::kLightToDark;
    return (falls ? -1 : 1) * point(index).ray.direction;
  }
  Vec2 shift_px(RayIndex index, const FrameMode& mode) const {
    return mode.at(point(index).position_px - image_centre_px, to_bright(index));
  }
};

}  // namespace sigmaray
