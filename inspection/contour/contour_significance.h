// Tells a contour from what noise and texture line up by chance.
//
// Assumes: such transitions are strewn evenly, and rays 2 px + 4 blurs apart are independent.
// Valid: a hypothesis is kept if 90 % of the rays meet it within a quarter of the tolerance, or at
//   odds of about 1,000 to 1 against the transitions around it. A loose fragment of few points is
//   not.
// Source: our own, with Chernoff's bound; test suite Contour.
#pragma once

#include <span>
#include <vector>

#include "inspection/contour/contour_ransac.h"

namespace sigmaray {

std::vector<ContourHypothesis> significant_contours(
    const ElementPlan& element, std::span<const ScannedRay> rays,
    const std::vector<ContourHypothesis>& hypotheses);

// Minus the logarithm, per ray, of the chance of such a share of hits (Chernoff's bound).
double surprise(double share, double chance);

}  // namespace sigmaray
