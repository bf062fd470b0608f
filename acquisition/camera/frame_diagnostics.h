// What a camera's counters say against one of its frames.
#pragma once

#include "acquisition/camera/camera.h"
#include "core/diagnostics.h"

namespace sigmaray {

inline std::uint64_t missed_frames(const CameraStatus& status) {
  return status.lost + status.incomplete + status.reconnections;
}

// The camera's status was `first` at the start and `before` at the frame before this one.
inline Diagnostics frame_diagnostics(const CameraStatus& first, const CameraStatus& before,
                                     const CameraStatus& now, Trigger trigger) {
  Diagnostics diagnostics = now.diagnostics;
  if (trigger == Trigger::kHardware && missed_frames(now) != missed_frames(before))
    diagnostics.add("trigger-missed", "a triggered frame near this one may be missing");
  if (now.reconnections > first.reconnections && now.settings != first.settings)
    diagnostics.add("camera-settings-changed",
                    "the camera came back with other settings than it started with");
  return diagnostics;
}

}  // namespace sigmaray
