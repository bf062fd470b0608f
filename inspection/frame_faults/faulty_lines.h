// Finds a faulty column or row, or a line burnt into the image, within the windows of an element's
// points: a spike across it that is too sharp for the lens, and that runs on along it.
//
// Assumes: the fault runs along the pixel grid for 24 px or more.
// Valid: for a fault of 3 % of the contrast or more, and on the edge's slope 2.2 times what the
//   blur allows, where it meets at least 5 % of the points. A drawn line is also told by its lack
//   of noise.
// Source: our own; test suite FrameFaults.
#pragma once

#include <optional>

#include "calib/edge_shape.h"
#include "inspection/contour/element_points.h"

namespace sigmaray {

Diagnostics find_faulty_lines(const ImageView& image, const GreyNoise& noise,
                              const ElementPoints& points, const std::optional<EdgeShape>& shape);

}  // namespace sigmaray
