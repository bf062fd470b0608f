// An edge offset that was calibrated on a target, and how well it holds for another edge.
//
// Assumes: the same offset goes with the same profile. What a profile does not show, such as a
//   condenser's setting or a low wall, must stay as it was.
// Valid: for edges like the target's; unlike_target() tells those that are not.
// Source: our own (docs/optics.md); test suites Benches and Coverage.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "calib/offset_bounds.h"
#include "calib/provenance.h"
#include "edge/settings.h"

namespace sigmaray {

inline constexpr std::array<std::string_view, 3> kLightNames{"diffuse", "collimated", "top"};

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
  Transfer decoded;   // the plan's gamma, by which the target's images were made linear
  std::string light;  // as the plan declared it, if it did
  std::optional<FittedScale> scale;
  Provenance provenance;
};

// The standard uncertainty of a calibrated offset under other conditions than its own.
double calibrated_offset_u_px(const EdgeCalibration& calibration, const EdgeConditions& conditions);

// How an edge differs from the target's, so much that the offset may not hold; else empty.
std::string unlike_target(const EdgeConditions& target, const EdgeConditions& part);

}  // namespace sigmaray
