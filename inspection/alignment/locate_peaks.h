// The coarse stage of locating a circle: centres about which the grey level changes radially, from
// the mean outward gradient on a grid of cells.
//
// Assumes: one polarity all along the contour.
// Valid: for radii within the element's search range, and from half to twice the nominal. Peaks are
//   only candidates, and at most 256 are kept.
// Source: our own; test suite Locate.
#pragma once

#include <vector>

#include "core/image.h"
#include "edge/grey_noise.h"
#include "inspection/plan/plan.h"

namespace sigmaray {

// What counts as the element when it is being located.
struct CircleSearch {
  CircleSearch(const ElementPlan& element, double reach);

  double reach_px;
  double min_radius_px;
  double max_radius_px;
  int cell_px;  // peaks are good to about two cells
};

// The strongest, and the good ones nearest the nominal centre. Memory does not grow with the reach,
// and time only with the part of the image that it covers.
std::vector<Vec2> find_circle_peaks(const ImageView& image, const GreyNoise& noise,
                                    const ElementPlan& element, const CircleSearch& search);

}  // namespace sigmaray
