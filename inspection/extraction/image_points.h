// One image, measured as far as its points in pixels and their predicted repeatability. Each member
// is what one stage returned.
#pragma once

#include <vector>

#include "inspection/alignment/alignment.h"
#include "inspection/extraction/predict_repeatability.h"
#include "inspection/input_image.h"
#include "inspection/noise/image_noise.h"
#include "inspection/profile/contour_profile.h"

namespace sigmaray {

struct ImagePoints {
  InputImage input;  // without its pixels
  Alignment alignment;
  ImageNoise noise;
  std::vector<ElementPoints> elements;   // those of its view, in the plan's order
  std::vector<ContourProfile> profiles;  // one for each of those
  PointFeatures points;
  Repeatability repeatability;

  Setup setup;
  int trials = 0;
  double noise_sd_grey = 0;  // at the edges' mean level, on the 0..255 scale
  Diagnostics diagnostics;   // of all the stages, in their order
  double elapsed_ms = 0;

  Vec2 centre_px() const { return image_centre_px(input.image.width, input.image.height); }
};

}  // namespace sigmaray
