#pragma once

#include "acquisition/simulator/simulator.h"
#include "edge/grey_noise.h"

namespace sigmaray::test {

// The true noise of a simulated camera, rounding included.
inline GreyNoise noise_of(const CameraModel& camera = {}) {
  GreyNoise noise;
  noise.rounding = square(kWhite / ((1 << camera.bits) - 1)) / 12;
  for (std::size_t level = 0; level < noise.by_level.size(); ++level) {
    noise.by_level[level] = noise.rounding + square(camera.read_noise_grey) +
                            camera.shot_noise * static_cast<double>(level);
  }
  return noise;
}

}  // namespace sigmaray::test
