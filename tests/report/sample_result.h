// A hand-built result with one of everything that a report has to show.
#pragma once

#include "inspection/result.h"

namespace sigmaray::test {

// A circle about (100, 80) of radius 50 px, at 0.01 mm a pixel. Of its 24 rays, 3 to 5 found no
// edge and 12 is an outlier at (44, 80). Ray 0 has the least u and is clipped; ray 23 the largest.
inline ElementResult sample_circle() {
  ElementResult circle{.name = "bore", .failure = "", .polarity = Polarity::kDarkToLight};
  circle.fit_px = {ShapeKind::kCircle, {100, 80}, 50};
  circle.fit = {ShapeKind::kCircle, {1, 0.8}, 0.5};
  circle.blur_px = 1.25;
  for (int i = 0; i < 24; ++i) {
    const Vec2 outward = unit_vector(radians(15.0 * i));
    PointResult point{.ray = {Vec2{100, 80} + 50 * outward, outward, 10}};
    point.status = i >= 3 && i <= 5 ? RayStatus::kNoEdge : RayStatus::kOk;
    if (i == 12) point.status = RayStatus::kOutlier;
    point.position_px = point.ray.at(i == 12 ? 6 : 0);
    point.position = point.position_px / 100;
    point.u = 2e-5 + i * 1e-6;
    point.u_mcm = 1.9e-5;
    point.clipped = i == 0;
    point.features[Feature::kBlur] = 1.5;
    circle.points.push_back(point);
  }
  return circle;
}

// A step from grey 20 to 220 whose bright side overshoots to 240, detected 0.5 px too far into it.
inline EdgeResult sample_edge() {
  EdgeResult edge{.profile = {.reach_px = 5, .dark_grey = 20, .bright_grey = 220},
                  .shape = EdgeShape{.width_px = 1, .even = {0.06, 0.06, 0.06}, .noise = 0.002},
                  .offset_px = 0.5,
                  .u_offset_px = 0.25};
  edge.profile.bins = {{-5, 0}, {-2, 0}, {-0.0012345, 0.5001234}, {2, 1.1}, {5, 1}};
  return edge;
}

inline Result sample_result() {
  Result result{.image = "part.png", .type = "backlight", .unit = Unit::kMillimetre};
  result.trials = 10000;
  result.seed = 1;
  result.elapsed_ms = 3.14;
  result.noise = {NoiseSource::kNoiseFrames, "10 frames", 1.234};
  result.model.description = "no trained model";
  result.diagnostics.add_about("bore", "clipped", "grey values are clipped");
  result.left_out = {"vibration", "temperature"};

  ElementResult line{.name = "left", .kind = ShapeKind::kLine, .failure = "too few points"};
  line.points = {{.ray = {{-20, 40}, {1, 0}, 10}, .status = RayStatus::kOutsideImage},
                 {.ray = {{20, 140}, {1, 0}, 10}, .status = RayStatus::kLowContrast}};
  result.elements = {sample_circle(), line};

  CharacteristicResult diameter{.plan = {"Ø bore"}, .failure = "", .points_left_out = 1};
  diameter.plan.nominal = 0.2868;
  diameter.plan.tolerance = Tolerance{.upper = 0.2888};
  diameter.estimate = {0.2868231234567891, 4.2e-6, 3.1e-5, 6.0e-5, 1.96, 0.95, 0.286763, 0.286883};
  diameter.estimate.budget = {{ErrorSource::kScale, 2e-5}};
  const CharacteristicResult distance{.plan = {"wall", CharacteristicKind::kDistance},
                                      .failure = "left: too few points"};
  result.characteristics = {diameter, distance};
  return result;
}

}  // namespace sigmaray::test
