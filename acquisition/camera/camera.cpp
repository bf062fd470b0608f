#include "acquisition/camera/camera.h"

#include <charconv>
#include <random>

#include "acquisition/camera/aravis_loader.h"
#include "acquisition/camera/simulated_camera.h"
#include "core/error.h"

namespace sigmaray {

std::unique_ptr<Camera> open_camera(const std::string& id, const CameraSettings& settings) {
  if (const std::string prefix = simulated_camera_info().id + ":"; id.starts_with(prefix)) {
    std::uint64_t seed = 0;
    const char* end = id.data() + id.size();
    const auto [stop, error] = std::from_chars(id.data() + prefix.size(), end, seed);
    if (error != std::errc() || stop != end)
      throw SettingsError("camera {}: a whole number must follow {}", id, prefix);
    return open_simulated_camera(settings, seed);
  }
  if (id != simulated_camera_info().id) return open_aravis_camera(id, settings);
  // As with a real camera, no two runs show the same noise.
  std::random_device entropy;
  return open_simulated_camera(settings, std::uint64_t{entropy()} << 32 | entropy());
}

std::vector<CameraInfo> list_cameras() {
  std::vector<CameraInfo> cameras = list_aravis_cameras();
  cameras.push_back(simulated_camera_info());
  return cameras;
}

}  // namespace sigmaray
