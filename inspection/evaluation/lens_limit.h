// What a lens may do within its data sheet's distortion, as independent normal errors in pixels.
//
// Assumes: radial distortion of third order about the image's centre, which moves a point at ρ half
//   diagonals by d·ρ² of its distance. Makers state about what a lens has, so d is plus or minus
//   the limit, and the limit is its standard deviation. A scale taken from a small target at ρ is
//   off by 2·d·ρ²: by d, give or take d.
// Valid: for a lens whose axis meets the image's centre, so not for a region cut from the sensor.
// Source: Seidel's third order; test suite DataSheetDistortion.
#pragma once

#include <span>
#include <vector>

#include "core/vec2.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

struct LensLimit {
  double distortion = 0;
  Vec2 field_px;        // the image's width and height
  bool scaled = false;  // otherwise a pixel is one at the image's centre

  // For each error, how far it moves each point, as a standard deviation.
  std::vector<std::vector<Vec2>> shifts_px(std::span<const Vec2> points_px) const;
};

// The size of an image that has these elements about its centre.
Vec2 field_about(std::span<const ElementPlan> elements);

}  // namespace sigmaray
