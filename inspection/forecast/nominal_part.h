// Measures a plan's nominal geometry, with the errors that are expected of a real part's points.
#pragma once

#include "calib/calibration.h"
#include "core/thread_pool.h"
#include "inspection/result.h"

namespace sigmaray {

// Along which its points are spread; 0 for a point.
double contour_length(const ElementPlan& element);

// The elements whose own points the plan's first characteristic draws on, datums included.
std::vector<std::size_t> elements_behind(const Plan& plan);

// What measure_nominal_part() takes for granted, in words. Throws SettingsError as it does.
std::vector<std::string> assumptions_of(const Plan& plan,
                                        const std::optional<Calibration>& calibration);

// For a plan of one characteristic.
Result measure_nominal_part(const Plan& plan, const std::optional<Calibration>& calibration,
                            ThreadPool& pool);

}  // namespace sigmaray
