// Rays in, points out: an element's subpixel points, their grey profiles and their fit, in pixels.
//
// Assumes: a Gaussian blur, which shrinks a circle by about blur²/2r; that is corrected.
// Valid: where a quarter of the rays in the image give a point, and half of the points lie within
//   1.25 px of the fit, or 6 % of the radius or half length. A radius must be 2.9 blurs or more and
//   near the nominal. Otherwise the element fails.
// Source: our own; test suites ElementPoints and ElementPointsOutsideData.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "geometry/shape.h"
#include "inspection/contour/choose_contour.h"
#include "inspection/contour/outliers.h"
#include "inspection/outline/flaws.h"

namespace sigmaray {

struct ElementPoints {
  std::string name;
  std::string failure = "not measured";  // empty when `fit_px` is valid
  Polarity polarity = Polarity::kAuto;   // as found
  // The planned rays, then those added between them, then those added on peaks.
  std::vector<Ray> rays;
  std::size_t between = 0;
  std::size_t on_peaks = 0;  // these count in form values and touching circles, but not in the fit
  // One a ray, also after a failure. Dust and burrs have the status kOutlier and are complete
  // otherwise. A circle's offsets are corrected for its shrinking.
  std::vector<RayEdge> edges;
  Shape fit_px;  // through the edges whose status is kOk; its kind is always set
  double blur_px = 0;
  double usual_weight = 1;        // the median of the planned points' RayEdge::weight
  std::vector<double> form_px;    // as in Outliers
  std::vector<bool> surely_form;  // the planned rays that the outline clears of dust; may be empty
  std::vector<Borderline> borderline;
  TracedOutline outline;  // empty for a point and after a failure
  std::vector<Flaw> flaws;
  UnseenPeaks unseen_px;
  Diagnostics diagnostics;  // includes the contour's

  std::size_t planned() const { return rays.size() - between - on_peaks; }
  std::size_t fitted() const { return rays.size() - on_peaks; }

  // In the fit. Where most rays are near a limit, those that are no nearer count in full.
  double weight(const RayEdge& edge) const {
    constexpr double kLeast = 1e-3;  // keeps a fit through few points determined
    return std::max(kLeast, std::min(1.0, edge.weight / usual_weight) * edge.inlier_weight);
  }

  Vec2 position_px(std::size_t ray) const { return rays[ray].at(edges[ray].offset_px); }
  Vec2 to_bright(std::size_t ray) const {
    return (polarity == Polarity::kLightToDark ? -1 : 1) * rays[ray].direction;
  }
};

// On the planned rays alone, without a look between them and without warnings about them.
ElementPoints points_on(const Contour& contour, const ImageView& image, const GreyNoise& noise,
                        const ElementPlan& element, ThreadPool& pool);

// Sets the fit or the failure anew, after the edges have changed.
void fit_again(const ElementPlan& element, ElementPoints& points);

// How far inside a circle of this radius an edge appears, along a ray at this cosine to the normal.
double shrinking_px(const RayEdge& edge, double radius_px, double cosine);

}  // namespace sigmaray
