// The host's pixel buffers, checked and in the pipeline's terms.
#pragma once

#include <sigmaray/sigmaray.h>

#include <vector>

#include "inspection/input_image.h"

namespace sigmaray {

// They point into the host's buffers. Throws ArgumentError. Images without a name are numbered from
// `first_number`.
std::vector<InputImage> read_images(const sigmaray_image* images, std::size_t count,
                                    int first_number = 1);

}  // namespace sigmaray
