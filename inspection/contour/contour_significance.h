// Tells a contour from what noise and texture line up by chance.
#pragma once

#include <span>
#include <vector>

#include "inspection/contour/contour_ransac.h"

namespace sigmaray {

// Keeps a hypothesis if nearly all rays meet its model closely, or if far more of them meet it than
// the density of like transitions around it explains.
std::vector<ContourHypothesis> significant_contours(
    const ElementPlan& element, std::span<const ScannedRay> rays,
    const std::vector<ContourHypothesis>& hypotheses);

// Minus the logarithm, per ray, of the chance of such a share of hits (Chernoff's bound).
double surprise(double share, double chance);

}  // namespace sigmaray
