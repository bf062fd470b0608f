// What a camera's counters say against one of its frames.
#pragma once

#include <string>
#include <vector>

#include "acquisition/camera/camera.h"

namespace sigmaray {

inline std::uint64_t missed_frames(const CameraStatus& status) {
  return status.lost + status.incomplete + status.reconnections;
}

// The camera's status was `first` at the start and `before` at the frame before this one.
inline std::vector<std::string> frame_warnings(const CameraStatus& first,
                                               const CameraStatus& before, const CameraStatus& now,
                                               Trigger trigger) {
  std::vector<std::string> warnings = now.warnings;
  if (trigger == Trigger::kHardware && missed_frames(now) != missed_frames(before))
    warnings.emplace_back("a triggered frame near this one may be missing");
  if (now.reconnections > first.reconnections && now.settings != first.settings)
    warnings.emplace_back("the camera came back with other settings than it started with");
  return warnings;
}

}  // namespace sigmaray
