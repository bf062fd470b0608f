// Puts the points of a measurement's images together in machine coordinates, corrected for edge
// offset, mapping and temperature, and fits the elements there.
//
// Assumes: the stage only shifts the camera, and the noise of different images is independent.
// Valid: for points, as far as the mapping is. Their errors take the scale at the image's centre
//   everywhere. A joined element fails if any of its parts does.
// Source: our own; test suites Views and Inspector.
#pragma once

#include <span>
#include <vector>

#include "inspection/evaluation/edge_offsets.h"
#include "inspection/evaluation/evaluate_characteristics.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "inspection/extraction/image_points.h"

namespace sigmaray {

// What turns an image's pixels into machine coordinates at 20 °C.
struct Projection {
  const PixelMapping* mapping = nullptr;
  const EdgeOffsets* offsets = nullptr;
  Vec2 x_axis{1, 0};  // the camera's angle, times the thermal correction
  StageAxes axes;

  Vec2 turned(Vec2 in_image) const { return rotated(axes.to_stage(in_image), x_axis); }
  Vec2 of_shift(Vec2 shift_px) const { return turned(mapping->shift_to_unit(shift_px)); }
};

// Where in the images a point comes from.
struct PointOrigin {
  const ImagePoints* view = nullptr;
  std::size_t used = 0;         // among its view's used points
  double radius_px = HUGE_VAL;  // whose curvature is corrected; negative where the ray runs inward

  const EdgeOffset* offset = nullptr;  // its element's

  RayIndex index() const { return view->points.used[used]; }
  const ElementPoints& element() const { return view->elements[index().element]; }
  Vec2 position_px() const { return element().position_px(index().ray); }
  Vec2 direction() const { return element().rays[index().ray].direction; }
  Vec2 to_bright() const { return element().to_bright(index().ray); }
};

struct MachinePoints {
  std::vector<ElementResult> elements;  // in the plan's order
  MeasurementModel measurement;         // with the points' own scatter, and no other error
  std::vector<PointOrigin> origins;     // one for each of its points
};

// The result points into `views`.
MachinePoints to_machine_coordinates(const Plan& plan, const Projection& projection,
                                     std::span<const ImagePoints> views);

}  // namespace sigmaray
