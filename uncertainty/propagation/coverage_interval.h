// From a quantity's trials to its estimate.
#pragma once

#include "uncertainty/estimate.h"
#include "uncertainty/fit_trials/trials.h"

namespace sigmaray {

// Fills in all of the estimate but its value, and completes its budget. The trials must be finite
// and hold every error except the quantity's bias; they are used up.
void summarise(const Problem& problem, const Quantity& quantity, Trials& trials,
               Estimate& estimate);

}  // namespace sigmaray
