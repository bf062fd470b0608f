// The image of a scene through a lens with a circular pupil, in light of any coherence.
//
// Assumes: scalar light of one wavelength, a small aperture, the same lens everywhere, and what
//   mask.h assumes. The open backlight keeps its grey whatever the source.
// Valid: edges lie within 0.005 px of the theory. The scene is taken to repeat beyond a margin,
//   which changes the greys at the image's border by up to 0.3 % of the contrast.
// Source: Abbe's sum over the source, and Hopkins (1955) for diffuse light; test suite Diffraction.
#pragma once

#include <vector>

#include "acquisition/simulator/scene.h"

namespace sigmaray {

// Both are for a scene with valid optics. The first throws SettingsError if it is too large.
void require_diffractable(const Scene& scene);
std::vector<float> render_diffracted(const Scene& scene);

}  // namespace sigmaray
