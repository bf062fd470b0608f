// An image's levels, with white where it really clips: many cameras do so a little below their
// depth's white, at 4094 or less their black level.
//
// Assumes: only clipping piles pixels up at the brightest value: 100 or more, and at least four
//   times as many as on each of the four levels below.
// Valid: within 1/16 of white above 8 bits, and one level below it at 8. Otherwise the levels stay.
// Source: our own; test suite SavedScene.
#pragma once

#include "core/image.h"

namespace sigmaray {

Levels levels_as_clipped(const ImageView& image);

}  // namespace sigmaray
