// A scene as a mask that passes 0 to 1 of the light, with the shadows of its walls.
//
// Assumes: shapes nest or lie apart. The darkest grey is stray light on an opaque part, and the
//   brightest is the open backlight. A wall hides part of the cone of rays that both source and
//   lens take in, by geometry alone, and as if the source had no tilt.
// Valid: for round and straight walls whose shadows do not meet; a corner's shadow is square.
// Source: our own, from the overlap of the cone with the wall's foot; test suite Wall.
#pragma once

#include "acquisition/simulator/scene.h"

namespace sigmaray {

struct Mask {
  Scene shapes;  // its greys are shares of the intensity in diffuse light, else of the amplitude
  double dark_grey = 0;
  double bright_grey = 0;
};

// The scene must have optics.
Mask mask_of(const Scene& scene);

}  // namespace sigmaray
