// Where an element needs more rays than its plan lays, as places on its outline.
//
// Assumes: the outline's own errors are the same at the planned rays and between them.
// Valid: a fit counts as misled where that of the whole outline differs from it by 0.04 px, and by
//   4.5 times what roughness explains; less is left to the budget's `form`. A peak counts as missed
//   from 0.12 px and five times the outline's noise.
// Source: our own; test suite Damage.
#pragma once

#include <span>
#include <vector>

#include "geometry/shape.h"
#include "inspection/outline/outline.h"

namespace sigmaray {

// The outline's points that belong to the part's form, and those that have a ray already.
struct Sampling {
  std::vector<bool> usable;
  std::vector<int> taken;
};

// Evenly between the planned rays, as many as make the fit agree with the whole outline's.
std::vector<int> places_between(const TracedOutline& outline, const Shape& fit,
                                const Sampling& sampling);

// The highest and the lowest place of each twelfth of the contour, unless a ray is about as far
// out.
std::vector<int> missed_peaks(const TracedOutline& outline, const Shape& fit,
                              const Sampling& sampling);

// Each point's residual, as the median of itself and its neighbours.
std::vector<double> steady_residuals(const TracedOutline& outline, const Shape& fit);

// 0.12 px is a convention, half the least flaw. Noise passes 5 sd at one point in 3 million.
inline double least_peak_px(const TracedOutline& outline) {
  return std::max(0.12, 5 * outline.noise_px);
}

}  // namespace sigmaray
