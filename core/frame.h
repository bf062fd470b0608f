// An image as it comes from a file or a camera.
#pragma once

#include <string>

#include "core/diagnostics.h"
#include "core/image.h"

namespace sigmaray {

struct Frame {
  std::string name;
  Image image;
  Diagnostics diagnostics;  // about the file or the camera, to be passed on with the result
};

}  // namespace sigmaray
