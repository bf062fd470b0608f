// The profile-fit criterion: weighted least squares of a blurred step, for profiles that run from
// dark to light. The model is a Gaussian step integrated over each sample, with both levels,
// position and blur free. Weights are the inverse noise variances at the model's levels. Positions
// and lengths are in samples.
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
