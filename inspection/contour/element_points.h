// An element's subpixel points and their fit, in pixels.
#pragma once

#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "geometry/shape.h"
#include "inspection/contour/choose_contour.h"
#include "inspection/evaluation/borderline_outliers.h"

namespace sigmaray {

struct ElementPoints {
  std::string failure = "not probed";  // empty when `fit_px` is valid
  // One a ray, also after a failure. Dust and burrs have the status kOutlier and are complete
  // otherwise. A circle's offsets are corrected for the shrinking that blur causes.
  std::vector<RayEdge> edges;
  Shape fit_px;  // through the edges whose status is kOk
  double blur_px = 0;
  // Points on the verge of being outliers come and go from frame to frame. This much independent
  // scatter on every point would move the fit as much.
  double selection_sd_px = 0;
  std::vector<Borderline> borderline;
  Diagnostics diagnostics;  // includes the contour's
};

ElementPoints probe(const ImageView& image, const GreyNoise& noise, const ElementPlan& element,
                    const Contour& contour, ThreadPool& pool);

}  // namespace sigmaray
