// How a found edge responds to grey noise: fills RayEdge::first_used, clean, sd and sensitivity.
//
// Assumes: normal noise, independent between samples, about a profile that is close to the fitted
//   step. Where no step was fitted, the measured profile stands in.
// Valid: while the position is nearly linear in the noise. The threshold's sensitivities are for a
//   window that stays in place, so they still lack its feedback.
// Source: our own, with the mean of a maximum after Clark (1961); test suites Edges and RayNoise.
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
