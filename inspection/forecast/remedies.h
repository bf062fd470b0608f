// Searches for the changes to a plan that bring U down to a target. Each remedy has been evaluated.
//
// Assumes: U falls as each change goes further, so that bisection finds the least that will do.
// Valid: up to 1,000 points an element (rays 2 px apart), 100 on the reference sphere, and
//   temperature limits down to 0.1 K. Where these do not reach the target, `utmost` says what
//   remains.
// Source: our own; test suite Predict.
#pragma once

#include <functional>

#include "inspection/forecast/forecast.h"

namespace sigmaray {

// The plan has one characteristic, whose U is above the target. Tries more points, a tighter
// temperature limit and more points on the reference sphere, each alone and else together.
Advice find_remedies(const Plan& plan, double target,
                     const std::function<Result(const Plan&)>& evaluate);

}  // namespace sigmaray
