// How a found edge responds to grey noise: fills RayEdge::first_used, clean, sd and sensitivity.
#pragma once

#include <span>

#include "edge/ray_edge.h"

namespace sigmaray {

// Adding noise to a profile that is already noisy overstates this criterion's scatter. So the clean
// profile is the fitted step plus only that share of its residuals which noise cannot explain.
// Also takes from `offset_px` the shift that the noise causes on average.
void describe_threshold_response(const GreyNoise& noise, std::span<RayEdge> contour,
                                 ThreadPool& pool);

// False where the fitted position has no bounded response.
bool describe_step_response(const GreyNoise& noise, StepWindow window, RayEdge& edge);

}  // namespace sigmaray
