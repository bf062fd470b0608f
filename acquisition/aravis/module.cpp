#include "acquisition/aravis/module.h"

#include "acquisition/aravis/device.h"
#include "acquisition/aravis/watched_camera.h"
#include "core/error.h"

namespace sigmaray {
namespace {

std::unique_ptr<Camera> open_one(const std::string& id, const CameraSettings& settings,
                                 ModuleFailure& failure) try {
  return aravis::open_watched_camera(id, settings);
} catch (const std::exception& error) {
  const bool refused = dynamic_cast<const SettingsError*>(&error) != nullptr;
  failure = {refused ? ModuleFailure::Kind::kSettings : ModuleFailure::Kind::kData,
             fmt::format("camera {}: {}", id, error.what())};
  return nullptr;
}

std::vector<CameraInfo> list_all(ModuleFailure& failure) try {
  return aravis::list_devices();
} catch (const std::exception& error) {
  failure = {ModuleFailure::Kind::kData, fmt::format("cannot list cameras: {}", error.what())};
  return {};
}

}  // namespace

extern "C" [[gnu::visibility("default")]] const AravisModule sigmaray_aravis_module{
    SIGMARAY_RELEASE, open_one, list_all};

}  // namespace sigmaray
