// A camera with a queue of frames, counters, and a watchdog that reconnects it.
#pragma once

#include <memory>
#include <string>

#include "acquisition/camera/camera.h"

namespace sigmaray::aravis {

std::unique_ptr<Camera> open_watched_camera(const std::string& id, const CameraSettings& settings);

}  // namespace sigmaray::aravis
