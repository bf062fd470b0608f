// Measures a plan's nominal geometry, with the errors that are expected of a real part's points.
//
// Assumes: a perfect contour, and independent points with the stated scatter, else A/3, else in
//   images 0.1 px. Images have a contrast of 100, and the worse polarity where the plan leaves it
//   open.
// Valid: without shake, flicker, clipping or further form. A form value rests on one typical set of
//   residuals.
// Source: our own, with A/3 from Hernla 2008 on industrial practice; test suite Predict.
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
