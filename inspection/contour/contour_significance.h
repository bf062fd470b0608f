// Tells a contour from what noise and texture line up by chance.
#pragma once

#include <span>
#include <vector>

#include "inspection/contour/contour_ransac.h"

namespace sigmaray {

// Keeps a trace if nearly all rays meet its course closely, or if far more of them meet it than
// the density of like transitions around it explains.
std::vector<Trace> coherent_traces(const ElementPlan& element, std::span<const SurveyedRay> rays,
                                   const std::vector<Trace>& traces);

// Minus the logarithm, per ray, of the chance of such a share of hits (Chernoff's bound).
double surprise(double share, double chance);

}  // namespace sigmaray
