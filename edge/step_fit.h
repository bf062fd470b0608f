// The profile-fit criterion, in samples: least squares of a Gaussian step integrated over each
// sample, with both levels, position and blur free.
//
// Assumes: one edge from dark to light between flat plateaus, and independent noise. The weights
//   are its inverse variances at the model's levels.
// Valid: for a blur from 0.12, where it is held, up to the window's reach. The fit fails if it
//   moves by more than half the reach, or has not settled in 60 steps.
// Source: our own; the test suite Edges compares it with the Cramér–Rao bound.
#pragma once

#include <optional>
#include <vector>

#include "edge/profile.h"

namespace sigmaray {

struct Step {
  double dark = 0;
  double bright = 0;
  double position = 0;
  double blur = 1;  // the standard deviation, without the sample's own width

  double at(double sample) const;
};

// How far the fit reaches to either side of the edge; samples at the ends count in part.
struct StepWindow {
  double before = 0;
  double after = 0;
};

// The reach, in pixels, at which unknown levels add only about a tenth to the scatter.
double step_half_width_px(double blur_px);

// Empty where the fit does not settle on a rising step near `start`.
std::optional<Step> fit_step(const Profile& profile, const GreyNoise& noise, StepWindow window,
                             const Step& start);

// The change of the fitted position with each sample of the profile; empty where it is unbounded.
// It allows for a profile that departs from the model, and for the window following the edge.
std::vector<double> step_sensitivities(const Profile& profile, const GreyNoise& noise,
                                       StepWindow window, const Step& fitted);

}  // namespace sigmaray
