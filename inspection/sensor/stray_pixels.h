// The camera's own levels, where a few pixels that are no light overrule them: a frame counter or a
// time stamp that the camera writes into its 16-bit words.
//
// Assumes: at most 64 such pixels. They lie in the first or the last row, unless the plan's `bits`
//   says that they cannot be light.
// Valid: for two bytes a pixel. Only an image whose sample shows fewer bits is read whole.
// Source: our own; test suite StrayPixels.
#pragma once

#include <optional>

#include "core/image.h"

namespace sigmaray {

// With the strays held to white. Nothing where there are none.
std::optional<Image> without_strays(const ImageView& image, std::optional<int> bits);

}  // namespace sigmaray
