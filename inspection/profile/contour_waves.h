// How an edge's width and its light change along a contour, as far as that stands out from the
// scatter of the rays: in one and two waves round a full circle, else in a straight trend.
//
// Assumes: points that are spread about evenly.
// Valid: from 12 points on; fewer show no waves.
// Source: our own; test suite EdgeProfile.
#pragma once

#include <vector>

#include "inspection/contour/element_points.h"

namespace sigmaray {

// Each has one entry a ray, which is its departure from the contour's mean.
struct ContourWaves {
  std::vector<double> one_sided_px;  // of the width, as a shadow or a tilted wall makes it
  std::vector<double> two_sided_px;  // of the width, as astigmatism makes it
  std::vector<double> light;         // relative; only round a full circle
};

ContourWaves contour_waves(const ElementPoints& element, bool closed);

}  // namespace sigmaray
