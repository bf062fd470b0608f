// The image path's outlier rule, for points in any order and unit. Twice their median residual
// stands in for a pixel.
//
// Assumes: points that are about evenly spaced along the contour.
// Valid: as find_outliers(): from 8 points on a circle or line, with at most 30 % standing out.
// Source: our own; test suite Points.
#pragma once

#include <span>

#include "inspection/points/given_points.h"

namespace sigmaray {

// Sets the status of the fitted element's outliers. False where too many points stand out.
bool mark_outliers(std::span<const GivenPoint> given, ElementResult& element);

}  // namespace sigmaray
