// What the camera module offers to its loader. Both must come from the same release.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "acquisition/camera/camera.h"

namespace sigmaray {

// Failures are returned, because the module has its own copies of the exception types.
struct ModuleFailure {
  enum class Kind { kNone, kSettings, kData };
  Kind kind = Kind::kNone;
  std::string message;
};

struct AravisModule {
  const char* release;  // stays first
  std::unique_ptr<Camera> (*open)(const std::string& id, const CameraSettings&, ModuleFailure&);
  std::vector<CameraInfo> (*list)(ModuleFailure&);
};

// The name of the module's one export, an AravisModule.
constexpr const char* kAravisModuleSymbol = "sigmaray_aravis_module";

}  // namespace sigmaray
