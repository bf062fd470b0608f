// The pipeline's second half: from points in pixels to characteristics with their uncertainty.
#pragma once

#include "core/thread_pool.h"
#include "inspection/sighting.h"

namespace sigmaray {

// Throws SettingsError where the plan's unit needs a scale that it lacks.
double unit_per_pixel(const Plan& plan);

Result evaluate_sighting(const Plan& plan, Sighting sighting, ThreadPool& pool);

}  // namespace sigmaray
