// The camera "sim", which looks at demo_part().
#pragma once

#include <cstdint>
#include <memory>

#include "acquisition/camera/camera.h"

namespace sigmaray {

CameraInfo simulated_camera_info();

// By default 1024 x 1024 pixels of Mono8, 30 frames a second, 10 ms and 0 dB, which gives the greys
// and the noise of a default CameraModel. Its hardware trigger line pulses at the frame rate.
// Throws SettingsError for settings out of range.
std::unique_ptr<Camera> open_simulated_camera(const CameraSettings& settings, std::uint64_t seed);

}  // namespace sigmaray
