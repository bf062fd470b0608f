// The host's pixel buffers, checked and in the pipeline's terms.
#pragma once

#include <sigmaray/sigmaray.h>

#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "inspection/inspector.h"

namespace sigmaray {

struct HostImages {
  std::vector<InputImage> shots;  // they point into the host's buffers
  Diagnostics diagnostics;
};

// Throws ArgumentError. Images without a name are numbered from `first_number`.
HostImages read_images(const sigmaray_image* images, std::size_t count, int first_number = 1);

}  // namespace sigmaray
