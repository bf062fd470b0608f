// The image of a scene through a lens with a circular pupil, in light of any coherence.
//
// Assumes: scalar light of one wavelength, a small aperture, the same lens everywhere, and what
//   mask.h assumes. The open backlight keeps its grey whatever the source.
// Valid: in diffuse light, edges lie within 0.003 px of the theory. With a source, a circle's mean
//   radius lies within 0.01 px and single places within 0.02 px, and flat greys may ripple by 2 %
//   of the contrast. The scene repeats beyond a margin, which changes the greys by up to 0.5 %.
// Source: Abbe's sum over the source, and Hopkins (1955) for diffuse light; test suite Diffraction.
#pragma once

#include <vector>

#include "acquisition/simulator/scene.h"

namespace sigmaray {

// Both are for a scene with valid optics. The first throws SettingsError if it is too large.
void require_diffractable(const Scene& scene);
std::vector<float> render_diffracted(const Scene& scene);

}  // namespace sigmaray
