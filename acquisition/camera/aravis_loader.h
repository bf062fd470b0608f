// Real cameras, through a module that is loaded at the first call, so that nothing else links
// Aravis.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "acquisition/camera/camera.h"

namespace sigmaray {

// As open_camera() and list_cameras(). Both also throw DataError where the module cannot be loaded.
std::unique_ptr<Camera> open_aravis_camera(const std::string& id, const CameraSettings& settings);
std::vector<CameraInfo> list_aravis_cameras();

}  // namespace sigmaray
