#pragma once

#include <span>

#include "uncertainty/sampling/quantiles.h"

namespace sigmaray {

// The shortest interval that holds this share of two or more finite values (JCGM 101, 7.7).
Interval shortest_interval(std::span<const float> values, double coverage);

}  // namespace sigmaray
