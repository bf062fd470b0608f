// Puts the points of a measurement's images together in machine coordinates, and fits the elements.
#pragma once

#include <span>
#include <vector>

#include "inspection/evaluation/evaluate_characteristics.h"
#include "inspection/evaluation/pixel_mapping.h"
#include "inspection/extraction/image_points.h"

namespace sigmaray {

// What turns an image's pixels into machine coordinates at 20 °C.
struct Projection {
  const PixelMapping* mapping = nullptr;
  const EdgeCalibration* edge = nullptr;  // if it applies
  Vec2 x_axis{1, 0};                      // of the image, times the thermal correction

  Vec2 turned(Vec2 in_image) const {
    return in_image.x * x_axis + in_image.y * perpendicular(x_axis);
  }
  Vec2 of_shift(Vec2 shift_px) const { return turned(mapping->unit_per_pixel() * shift_px); }
};

struct PointOrigin {
  const ImagePoints* sighting = nullptr;
  RayIndex index;

  const ElementResult& element() const { return sighting->result.elements[index.element]; }
  const PointResult& point() const { return sighting->point(index); }
};

struct MachinePoints {
  std::vector<ElementResult> elements;  // in the plan's order
  Measurement measurement;              // with the points' own scatter, and no other error
  std::vector<PointOrigin> origins;     // one for each of its points
};

// One sighting a view. Each holds its view's elements, in the plan's order.
MachinePoints place(const Plan& plan, const Projection& projection,
                    std::span<const ImagePoints> sightings);

}  // namespace sigmaray
