// Puts settings into a camera and reads back what it made of them.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "acquisition/aravis/device.h"
#include "core/diagnostics.h"

namespace sigmaray::aravis {

struct Setup {
  CameraSettings held;                // as read back, with all that the camera has filled in
  std::optional<double> running_fps;  // in free run; the exposure or the link can hold it down
  std::map<std::string, std::string> features;  // others that shape the image, by GenICam name
  std::map<std::string, std::string> description;
  Diagnostics diagnostics;
};

// Throws SettingsError for what the camera refuses, and DataError if it stops answering.
Setup set_up(ArvCamera* camera, const CameraSettings& settings);

// For a camera that may have lost power. Also throws if it is another one, or ends up set
// otherwise.
void restore(ArvCamera* camera, const Setup& first);

}  // namespace sigmaray::aravis
