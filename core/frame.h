// An image as it comes from a file or a camera.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "core/diagnostics.h"
#include "core/image.h"
#include "core/transfer.h"

namespace sigmaray {

// Of pixels that are not square.
struct PixelShape {
  double aspect = 1;               // a pixel's height over its width
  std::optional<double> width_um;  // where the file has a unit of length
};

// What a file says of its origin.
struct ImageTags {
  std::map<std::string, std::string> camera;  // named as a live camera's settings are
  std::optional<PixelShape> pixel_shape;
  std::optional<Transfer> transfer;  // some programs state one for linear data, too
};

struct Frame {
  std::string name;
  Image image;
  Diagnostics diagnostics;  // about the file or the camera, to be passed on with the result
  ImageTags tags;
};

}  // namespace sigmaray
