// Takes a camera's grey noise from a series of frames, whichever door they come through.
//
// Assumes: one still scene, and an exposure of its own for each frame.
// Valid: from two frames on that are alike in size and storage. A live camera's are refused as
//   moving where their variance exceeds 1.7 times that of one frame's own estimate.
// Source: our own, on features/noise_estimate.h; test suite Doors.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "inspection/input_image.h"
#include "inspection/noise/camera_noise.h"

namespace sigmaray {

// So many frames of a live camera give its noise.
constexpr std::size_t kLiveNoiseFrames = 10;

// For a camera that goes on measuring either way.
struct LiveNoise {
  std::optional<CameraNoise> noise;
  std::string failure;  // without a noise

  // For the camera's later frames.
  Diagnostics diagnostics() const;
};

class NoiseGatherer {
 public:
  explicit NoiseGatherer(std::size_t live_frames = kLiveNoiseFrames) : live_frames_(live_frames) {}

  // Keeps the frame, but copies no pixels. Throws DataError if it differs from the first in size or
  // in the way that its values are stored.
  void add(InputImage frame);
  bool takes(const InputImage& frame) const;

  // It has 40 frames, or fewer where they are large or a live camera's.
  bool full() const;
  std::span<const InputImage> frames() const { return frames_; }

  // `levels` replace the frames' own. Throws DataError where they show no noise, and where a live
  // camera's scene was not still. The noise keeps the frames, and copies those that own no pixels.
  CameraNoise noise(std::optional<Levels> levels = {}) const;

  // Adds the frame. Once there is an outcome, returns it and starts afresh.
  std::optional<LiveNoise> offer(InputImage frame);

  void clear() { frames_.clear(); }

 private:
  std::size_t live_frames_;
  std::vector<InputImage> frames_;
};

}  // namespace sigmaray
