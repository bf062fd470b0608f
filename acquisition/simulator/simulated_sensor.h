// Frames of a still scene at a camera's pace: the scene is rendered once, and only noise is drawn.
//
// Assumes: the noise of a default CameraModel, independent between pixels and frames.
// Valid: as normal noise out to 4.3 standard deviations, where its table ends. The caller must
//   check the Setup.
// Source: our own; test suite SimulatedCamera.
#pragma once

#include <cstdint>
#include <vector>

#include "acquisition/camera/camera.h"
#include "acquisition/simulator/scene.h"
#include "core/random_stream.h"

namespace sigmaray {

class SimulatedSensor {
 public:
  struct Setup {
    Region region;  // within the scene
    int bits = 8;
    double exposure = 1;  // multiplies the light
    double gain = 1;      // multiplies signal and noise alike
  };

  SimulatedSensor(const Scene& scene, const Setup& setup, std::uint64_t seed);

  Image expose();

 private:
  Image blank_;               // size and levels, without pixels
  std::vector<float> means_;  // in stored values; padded to whole blocks
  std::vector<float> sds_;
  SplitMix random_;
};

}  // namespace sigmaray
