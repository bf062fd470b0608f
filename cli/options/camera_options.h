// The options that choose a camera and set it up.
#pragma once

#include <optional>
#include <string>

#include "acquisition/camera/camera.h"
#include "cli/framework/command.h"

namespace sigmaray {

struct CameraOptions {
  std::optional<std::string> id;
  CameraSettings given;
  std::string first_given;  // the name of an option besides --camera, if there was one

  // Throws SettingsError for options that contradict each other or come without --camera, so call
  // it whether or not there is an `id`.
  CameraSettings settings() const;
};

// --camera, --exposure-us, --gain-db, --fps, --region, --pixel-format, --trigger, --trigger-source.
void add_camera_options(Command& command, CameraOptions& options);

}  // namespace sigmaray
