// What the formats take from a result in the same way.
#pragma once

#include <string>

#include "inspection/result.h"

namespace sigmaray {

// The plan's characteristic number `index`; failed, with the reason, if the image was unreadable.
CharacteristicResult characteristic_of(const Plan& plan, const Result& result, std::size_t index);

// Every digit that the finite number needs to be read back exactly, and no exponent. It stops at
// 23 decimals, as libxml2 refuses a decimal of more than 24 digits.
std::string plain_decimal(double number);

// A nominal or limit as it was meant: 0.3 for the sum of 0.1 and 0.2.
double as_typed(double number);

}  // namespace sigmaray
