// One contour's edge offset and its u, from what is calibrated or declared and from what its
// profile shows. Where the profile contradicts either, a warning says so and U is that of an
// unknown bench.
//
// Assumes: the causes in calib/offset_bounds.h, and no others.
// Valid: as far as they are.
// Source: our own; test suites Benches and EdgeProfile.
#pragma once

#include <vector>

#include "calib/edge_offset.h"
#include "inspection/extraction/image_points.h"
#include "inspection/plan/optics_plan.h"
#include "inspection/profile/edge_level.h"

namespace sigmaray {

struct BenchKnowledge {
  OpticsPlan optics;
  std::optional<double> wall_px;
  std::optional<EdgeCalibration> calibration;  // if it applies
};

// Toward the bright side. Each u and each shift is one standard deviation.
struct EdgeOffset {
  double offset_px = 0;  // which is corrected
  double u_px = 0;
  double size_px = 0;  // of all that the bench does to this edge, whether known or not
  EdgeLevel level = EdgeLevel::kNothingKnown;
  std::vector<std::vector<double>> waves_px;  // independent errors, each with a shift for each ray
};

EdgeOffset edge_offset_of(const BenchKnowledge& bench, const ImagePoints& view, std::size_t index,
                          bool closed, Diagnostics& diagnostics);

}  // namespace sigmaray
