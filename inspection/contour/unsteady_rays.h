// How much the rays' weights change, and their points jump, from frame to frame. In each of a few
// trials, the rays at or beside a sign of trouble are read again with fresh noise, the other points
// move by their u, and all are screened for outliers. A point pulls on the fit with its weight ×
// residual, and the variance of that over the trials is kept, less the point's own noise.
//
// Assumes: the fit stays, and rays more than two apart change independently. The frame's own noise
//   is in the trials too. That understates a ray which is right on a limit and overstates one which
//   is clear of it, and is right on average.
// Valid: for planned rays. A contour on which no ray has failed or lost weight gets no trials.
// Source: our own; test suite UnsteadyRays.
#pragma once

#include "inspection/contour/element_points.h"

namespace sigmaray {

// Sets RayEdge::pull_variance_px2, and adds the rays that fail in some trials to the borderline
// points. One that failed in the frame then gets the offset that it has in the trials.
void try_unsteady_rays(const Contour& contour, const ImageView& image, const GreyNoise& noise,
                       const ElementPlan& element, ElementPoints& points, ThreadPool& pool);

}  // namespace sigmaray
