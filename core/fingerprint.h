// Tells copies of a frame from new frames.
#pragma once

#include <cstdint>

#include "core/image.h"

namespace sigmaray {

// A hash of the pixels. Knowledge bases store it, so it must not change.
std::uint64_t fingerprint(const ImageView& image);

}  // namespace sigmaray
