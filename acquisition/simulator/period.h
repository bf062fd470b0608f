// One period of a diffracted image, which is the image and its margin, and the grids that sample
// it.
#pragma once

#include <algorithm>

#include "acquisition/simulator/scene.h"

namespace sigmaray {

// The grids along x or y.
struct PeriodAxis {
  PeriodAxis(int image_px, double least_period_px, const Optics& optics);

  // The most frequencies that the pupil passes.
  int span() const { return band + 2; }

  int period;    // in pixels
  int margin;    // before the image
  double pupil;  // its radius, in cycles a period like the bands
  int band;      // of the intensity
  int mask_band;
  int mask_samples;
  int field_samples;
};

struct Period {
  PeriodAxis x;
  PeriodAxis y;

  float pupil() const { return static_cast<float>(std::min(x.pupil, y.pupil)); }
};

// The scene must have optics.
Period period_of(const Scene& scene);

}  // namespace sigmaray
