#pragma once

#include "core/image.h"

namespace sigmaray {

// The image's levels, with white where it really clips: many cameras do so a little below their
// depth's white, at 4094 or less their black level.
Levels levels_as_clipped(const ImageView& image);

}  // namespace sigmaray
