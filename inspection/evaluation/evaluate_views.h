// The pipeline's second half: from points in pixels to characteristics with their uncertainty, in
// the plan's unit.
//
// Assumes: all views share one camera, one calibration and the first view's temperature.
// Valid: with an edge calibration of the plan's criterion; another is not used, and one older than
//   the grid widens U. Both give a warning, as do points beyond the grid.
// Source: after Weißensee 2011, §6 and §11.2; test suites Coverage, Views and Inspector.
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
