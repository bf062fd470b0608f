// From values that a gamma curve has coded to linear light, for the pixels and for their noise.
//
// Assumes: the curve starts at 0 and ends at white, and was applied before the values were rounded.
//   Behind it the noise is a linear camera's, so it is interpolated and extrapolated in light.
// Valid: for a gamma of 0.25 to 4. Light has 16 bits, and only clipped values reach its ends.
// Source: first-order propagation through the curve; test suite Gamma.
#pragma once

#include "core/image.h"
#include "core/thread_pool.h"
#include "core/transfer.h"
#include "inspection/noise/camera_noise.h"

namespace sigmaray {

int light_value(int stored, Levels levels, Transfer transfer);

Image in_linear_light(const ImageView& stored, Transfer transfer, ThreadPool& pool);

// Still in stored values, but with knots at every level, as the curve shapes the noise between the
// measured ones. `image` has the stored levels, here and below.
CameraNoise filled_in(CameraNoise noise, Levels image, Transfer transfer);

// By the grey level of the light.
GreyNoise table_in_light(const CameraNoise& noise, Levels image, Transfer transfer);

}  // namespace sigmaray
