// Measuring a camera's frames as they come, with the noise taken from the first of them.
#pragma once

#include <optional>
#include <string>

#include "cli/input/camera_feed.h"
#include "cli/options/measurement_options.h"

namespace sigmaray {

// Unless the noise is given, ten frames give it. They are taken beforehand; but frames on a
// hardware trigger stand for parts, so those are measured too, without the figure.
class CameraMeasuring {
 public:
  // Opens the camera. Throws DataError if it gives no frames for the noise.
  CameraMeasuring(const FrameOptions& options, const Inspector& inspector, ThreadPool& pool);

  // Throws DataError if none comes.
  InputImage next(std::string name);

  const Inspector& inspector() const { return with_noise_ ? *with_noise_ : *as_given_; }
  CameraReport report() const { return feed_.report(); }

 private:
  const Inspector* as_given_;
  ThreadPool* pool_;
  CameraFeed feed_;
  bool wants_noise_;
  NoiseGatherer gatherer_;
  std::optional<Inspector> with_noise_;
  Diagnostics noise_diagnostics_;
};

}  // namespace sigmaray
