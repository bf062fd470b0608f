// The pipeline's second half: from points in pixels to characteristics with their uncertainty.
#pragma once

#include <span>

#include "calib/calibration.h"
#include "core/thread_pool.h"
#include "inspection/extraction/image_points.h"

namespace sigmaray {

// One entry for each of the plan's views, or just one.
Result evaluate_views(const Plan& plan, const std::optional<Calibration>& calibration,
                      std::span<const ImagePoints> views, ThreadPool& pool);

}  // namespace sigmaray
