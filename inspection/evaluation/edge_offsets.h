// The edge offsets of a measurement's contours, and the level of U that they give it.
#pragma once

#include <span>
#include <vector>

#include "calib/calibration.h"
#include "inspection/profile/edge_offset_of.h"
#include "inspection/result.h"

namespace sigmaray {

// For each view, those of its elements.
using EdgeOffsets = std::vector<std::vector<EdgeOffset>>;

// Also says in `result` what was known and what the profiles show.
EdgeOffsets edge_offsets(const Plan& plan, const std::optional<Calibration>& calibration,
                         double unit_per_pixel, std::span<const ImagePoints> views, Result& result);

}  // namespace sigmaray
