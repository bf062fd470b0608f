// Tells a moved part and drift from shake, in the common motion of a session's frames.
//
// Assumes: frames in order and evenly spaced in time, and shake that is independent between them.
// Valid: from two frames on, for up to 20 moves and for drift that is linear. In n frames, drift
//   counts from 4 + 20/n standard errors and a step from 1.5 times that; less passes for shake.
// Source: our own; test suite Scatter.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "knowledgebase/scatter/common_motion.h"

namespace sigmaray {

// The frames, in order, from which on the motion stays at another level after one sudden step.
std::vector<std::size_t> find_moves(std::span<const MotionVector> common);

// The change from the first frame to the last, if there is a steady trend that chance cannot
// explain. `cuts` are those that `common` was made with.
std::optional<MotionVector> find_drift(std::span<const MotionVector> common,
                                       std::span<const std::size_t> cuts);

}  // namespace sigmaray
