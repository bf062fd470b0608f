// Tells a moved part and drift from shake, in the common motion of a session's frames.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "knowledgebase/scatter/common_motion.h"

namespace sigmaray {

// The frames, in order, from which on the motion stays at another level after one sudden step.
std::vector<std::size_t> find_moves(std::span<const MotionVector> common);

struct Drift {
  std::vector<MotionVector> trend;  // one a frame
  MotionVector total{};             // from the first frame to the last
  bool dominates = false;           // it is larger than all the other motion
};

// A steady trend that chance cannot explain. `cuts` are those that `common` was made with.
std::optional<Drift> find_drift(std::span<const MotionVector> common,
                                std::span<const std::size_t> cuts);

}  // namespace sigmaray
