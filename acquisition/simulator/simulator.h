// Frames of a scene as a camera would deliver them, rounded to its depth and clipped.
//
// Assumes: a linear sensor, followed by readout.h. All disturbances are normal, shot noise too, and
//   all but the wander are independent between frames. Nothing moves during an exposure.
// Valid: for 8 to 16 bits, gain pattern and flicker up to 0.2 and breathing up to 0.05; validate()
//   refuses more.
// Source: our own, with normals by Marsaglia and Tsang (2000); test suite Simulator.
#pragma once

#include <cstdint>
#include <vector>

#include "acquisition/simulator/scene.h"
#include "core/image.h"
#include "core/transfer.h"

namespace sigmaray {

// Greys are on the 0..255 scale at every depth, and disturbances are standard deviations. On the
// sensor, a pixel's variance is read_noise² + shot_noise * grey + row_noise².
struct CameraModel {
  int bits = 8;  // 8 to 16
  double read_noise_grey = 1;
  double shot_noise = 0.02;  // variance per grey level
  double gain_pattern = 0;   // relative; fixed for each pixel
  double shake_px = 0;       // of each frame, in x and in y
  double flicker = 0;        // relative; of each frame's brightness
  double breathing = 0;      // relative; of each frame's magnification about the image's centre
  std::uint64_t seed = 1;
  std::uint64_t pattern_seed = 1;  // the gain pattern stays when only `seed` changes
  double row_correlation = 0;  // of the noise of neighbours in a row; its n-th power n pixels apart
  double row_noise_grey = 0;   // an offset of each row in each frame
  double wander_px = 0;        // a slow, smooth motion in x and in y
  double wander_frames = 50;   // over which its correlation falls to 1/e
  double exposure = 1;         // multiplies the light
  Transfer transfer;
  double sharpening = 0;      // adds this multiple of what a Gaussian blur would take away
  double sharpening_px = 1;   // that blur's standard deviation
  double clip_grey = kWhite;  // the highest grey delivered

  static CameraModel noiseless(int depth = 16) { return {depth, 0, 0}; }

  // Throws SettingsError naming the field, the value and the rule.
  void validate() const;
};

// What was drawn for one frame.
struct FrameTruth {
  Vec2 shift_px;  // shake and wander
  double magnification = 1;
  double brightness = 1;
};

class Simulator {
 public:
  explicit Simulator(Scene scene, const CameraModel& camera = {});

  const Scene& scene() const { return scene_; }
  const CameraModel& camera() const { return camera_; }

  // Both depend on the index alone, not on earlier calls, and may be called from several threads.
  Image frame(std::uint64_t index) const;
  FrameTruth truth(std::uint64_t index) const;

 private:
  Scene scene_;
  CameraModel camera_;
  std::vector<float> still_;  // the clean image, if nothing moves
  std::vector<float> gains_;  // empty without a gain pattern
};

}  // namespace sigmaray
