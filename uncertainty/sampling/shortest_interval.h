// The shortest interval that holds a share of the values. Its ends are two of them.
//
// Assumes: finite values, with one peak if the interval is to be the smallest region.
// Valid: from two values on. Where there are too few for the coverage, it is their whole range.
// Source: JCGM 101, 7.7; the test suite Quantiles compares a full sort.
#pragma once

#include <span>

#include "uncertainty/sampling/quantiles.h"

namespace sigmaray {

Interval shortest_interval(std::span<const float> values, double coverage);

}  // namespace sigmaray
