// Which depth and which grey noise apply to one image.
//
// Assumes: the known noise is still the camera's, unless the image's floor has risen at every level
//   (features/noise_floor.h).
// Valid: where the known noise suits the image's depth. Otherwise, with a warning, or where none is
//   known, the image's own estimate is used, in which texture reads as noise.
// Source: our own; test suites Inspector, NoiseCheck and TrainedModel.
#pragma once

#include <optional>
#include <span>

#include "core/transfer.h"
#include "inspection/noise/camera_noise.h"

namespace sigmaray {

struct ImageNoise {
  CameraNoise camera;
  Levels levels;    // the image's, deepened to what the plan or the noise says of the camera
  GreyNoise table;  // by the grey level of the light; the other members are of stored values
  Diagnostics diagnostics;
  Transfer transfer;

  bool is_extrapolated(double grey) const;
};

// The `known` noise if it suits the image's depth, else a rough estimate from the image. Either is
// good enough to find contours.
ImageNoise choose_noise(ImageView image, std::optional<int> bits, std::optional<CameraNoise> known,
                        Transfer transfer = {});

// Reads the plateaus beside the contours. They replace a rough estimate, a known noise that they
// exceed, and a model's that they fall short of. `image` has the levels of `noise`. What was
// read where the image clips is dropped.
ImageNoise refine_noise(ImageNoise noise, const ImageView& image,
                        std::span<const Contour> contours);

}  // namespace sigmaray
