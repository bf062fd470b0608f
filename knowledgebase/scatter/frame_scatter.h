// The half of scatter_of() that looks across the rays.
#pragma once

#include <span>
#include <string_view>

#include "knowledgebase/scatter/scatter.h"

namespace sigmaray {

// Takes the offsets out of the tracks, and fills in all standard deviations, `common` and the
// findings on moves and drift. `elements` must have their weights.
void analyse_frames(std::span<const std::string_view> frame_names, SessionScatter& scatter);

}  // namespace sigmaray
