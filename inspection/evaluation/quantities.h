// From a plan's characteristic to what the Monte Carlo evaluates.
#pragma once

#include <span>
#include <string>

#include "inspection/result.h"
#include "uncertainty/propagation/problem.h"

namespace sigmaray {

// Empty where the measured elements allow the characteristic.
std::string obstacle(const Plan& plan, const CharacteristicPlan& wanted,
                     std::span<const ElementResult> elements);

// `slots` has each measured element's index in the problem. Added errors, bias and tolerance are
// left to the caller.
Quantity quantity_for(const Plan& plan, const CharacteristicPlan& wanted,
                      std::span<const ElementResult> elements, std::span<const std::size_t> slots);

}  // namespace sigmaray
