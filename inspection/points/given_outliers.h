// The image path's outlier rule, for points in any order and unit.
#pragma once

#include <span>

#include "inspection/points/given_points.h"

namespace sigmaray {

// Sets the status of the fitted element's outliers. False where too many points stand out.
bool mark_outliers(std::span<const GivenPoint> given, ElementResult& element);

}  // namespace sigmaray
