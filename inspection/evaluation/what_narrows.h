// What a user can do about the largest part of a result's U.
#pragma once

#include <string>

#include "inspection/result.h"

namespace sigmaray {

// Goes by the undecided characteristics, else by those with a tolerance, else by all. Empty where
// none was measured.
std::string what_narrows(const OpticsPlan& optics, const Result& result);

}  // namespace sigmaray
