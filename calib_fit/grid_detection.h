// The dots of one image of a grid.
#pragma once

#include <map>
#include <string>

#include "calib_fit/dot_centre.h"

namespace sigmaray {

constexpr std::size_t kMinGridDots = 20;

struct GridView {
  std::string name;
  int width = 0;
  int height = 0;
  std::map<GridIndex, GridDot> dots;
};

// Dark or bright dots, in any number of rows and columns. Throws DataError naming the image.
GridView find_grid(const ImageView& image, std::string name);

}  // namespace sigmaray
