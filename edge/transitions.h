// The scan of one ray: every place where the grey level changes by more than noise can explain.
//
// Assumes: steps that are roughly Gaussian, in noise that is independent between samples.
// Valid: for steps of at least 2 greys and 4 standard deviations of a sample; smaller ones are
//   passed over. Fewer than 3 samples give none.
// Source: our own; test suites Transitions and Contour.
#pragma once

#include <vector>

#include "edge/profile.h"

namespace sigmaray {

struct Transition {
  double offset_px = 0;  // good to a few tenths of a pixel
  double height = 0;     // positive from dark to light
  double blur_px = 0;    // rough
  double noise_sd = 0;   // of a sample at the middle level
};

// In the order of the ray. Steps of one sign count separately where a flat stretch parts them.
std::vector<Transition> find_transitions(const Profile& profile, const GreyNoise& noise);

}  // namespace sigmaray
