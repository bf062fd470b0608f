// A camera's frames one by one, for a command that needs a number of them.
#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "acquisition/camera/camera.h"
#include "acquisition/files/image_file.h"
#include "core/diagnostics.h"

namespace sigmaray {

// What a camera said of itself while frames were taken.
struct CameraReport {
  std::map<std::string, std::string> settings;
  Diagnostics diagnostics;  // the camera's own, which each frame carries too
  Diagnostics mishaps;      // lost frames and the like

  // All of it, for a calibration's list of inputs.
  std::vector<std::string> lines() const;
};

class CameraFeed {
 public:
  // `wait_s` is how long a frame may take. Throws as open_camera() does.
  CameraFeed(const std::string& id, const CameraSettings& settings, std::optional<double> wait_s);

  // Sends the software trigger, if that is the mode. Throws DataError if no frame comes.
  Frame next(std::string name);

  // Passes over the frames that wait, and counts mishaps from here on.
  void restart();

  // Each frame then stands for a part, and none may be passed over.
  bool externally_triggered() const { return trigger_ == Trigger::kHardware; }

  // As of the latest frame.
  CameraReport report() const;

 private:
  std::optional<CameraFrame> wait_for_frame();
  void discard_waiting();

  std::unique_ptr<Camera> camera_;
  Trigger trigger_;
  CameraStatus first_;
  CameraStatus latest_;
  std::chrono::duration<double> patience_;
};

}  // namespace sigmaray
