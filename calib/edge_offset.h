// The standard uncertainty, in pixels, of how far the detected edge lies toward the bright side of
// the part's true one. That offset doubles in a size and cancels in a centre.
//
// Assumes: uncalibrated, an ideal shadow and a grey response that is linear to about 1 %;
//   calibrated, edges like the target's.
// Valid: for overexposure up to 2.5 times. A gamma curve, a thick or rounded edge and reflections
//   are not covered without a calibration, and nothing here detects them.
// Source: our own (docs/budget.md); the test suite Coverage checks it on simulated scenes.
#pragma once

#include <optional>

#include "calib/edge_shape.h"
#include "calib/provenance.h"
#include "edge/settings.h"

namespace sigmaray {

// What the offset depends on, as means over an element's points.
struct EdgeConditions {
  double blur_px = 0;
  double contrast = 0;       // on the 0..255 scale
  double white_clipped = 0;  // the share of the points whose bright side lies at the limit
  double black_clipped = 0;
  std::optional<EdgeShape> shape;  // where its profile could be read
};

// The scale, where it was fitted together with the offset.
struct FittedScale {
  double pixel_size_um = 0;
  double u_pixel_size_um = 0;
};

struct EdgeCalibration {
  Criterion criterion = Criterion::kDynamicThreshold;
  double offset_px = 0;
  double u_px = 0;
  EdgeConditions conditions;
  std::optional<FittedScale> scale;
  Provenance provenance;
};

// A cautious standard uncertainty for an offset that was not calibrated, and is taken as 0.
double unknown_offset_u_px(const EdgeConditions& conditions);

// That of a calibrated offset under other conditions than its own.
double calibrated_offset_u_px(const EdgeCalibration& calibration, const EdgeConditions& conditions);

}  // namespace sigmaray
