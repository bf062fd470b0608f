// The half of scatter_of() that works across the rays: the standard deviations of rays and
// elements, in pixels, and the covariance of the frames' common motion.
//
// Assumes: normal scatter, which includes drift once sudden moves are taken out.
// Valid: a ray's own scatter is told only where 40 % or more of its noise variance stays in its
//   residuals, and is 0 otherwise.
// Source: our own; test suite Scatter.
#pragma once

#include <span>
#include <string_view>

#include "knowledgebase/scatter/scatter.h"

namespace sigmaray {

// Takes the offsets out of the tracks, and fills in all standard deviations, `common` and the
// findings on moves and drift. `elements` must have their weights.
void analyse_frames(std::span<const std::string_view> frame_names, SessionScatter& scatter);

}  // namespace sigmaray
