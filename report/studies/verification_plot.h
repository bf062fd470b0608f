// A verification as a picture.
#pragma once

#include "inspection/verification.h"
#include "report/raster.h"

namespace sigmaray {

// The points' predicted against their observed scatter, beside each characteristic's ratio.
Raster draw_verification(const Verification& verification);

}  // namespace sigmaray
