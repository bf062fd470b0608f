// A colour picture in memory.
#pragma once

#include <cstdint>
#include <vector>

namespace sigmaray {

struct Raster {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgb;  // three bytes a pixel, row by row
};

}  // namespace sigmaray
