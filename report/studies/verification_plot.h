// A verification as a picture.
#pragma once

#include "inspection/studies/verification.h"
#include "report/raster/raster.h"

namespace sigmaray {

// The points' predicted against their observed scatter, beside each characteristic's ratio.
Raster draw_verification(const Verification& verification);

}  // namespace sigmaray
