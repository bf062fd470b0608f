// One ray read again with fresh noise, from the scan for transitions to the threshold. That shows
// what no weight can smooth: a transition that splits, merges or is missed.
//
// Assumes: the blur stays as pooled, and the ray takes the highest transition near its own.
// Valid: for planned rays. `profile-fit` is tried with the threshold, whose limits it shares.
// Source: our own; test suite UnsteadyRays.
#pragma once

#include <span>
#include <vector>

#include "inspection/contour/element_points.h"

namespace sigmaray {

struct TrialPoint {
  double offset_px = 0;
  double weight = 0;  // 0 where the ray failed
};

// Up to 1,000 standard normal numbers, the same in every frame.
std::span<const double> trial_normals(std::size_t stream, int count);

// `near_px` is the offset at which the ray's transition is expected.
std::vector<TrialPoint> try_ray(const ImageView& image, const GreyNoise& noise,
                                const ElementPlan& element, const ElementPoints& points,
                                std::size_t ray, double near_px, int trials);

}  // namespace sigmaray
