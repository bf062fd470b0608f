// Each pixel's scatter over a series of frames, in camera levels, on a sample of small tiles.
#pragma once

#include <span>
#include <vector>

#include "core/image.h"

namespace sigmaray::noise {

struct PixelScatter {
  double level = 0;            // the mean over the frames
  double relief = 0;           // the range of that mean within two pixels
  double variance = 0;         // without the frames' flicker and common motion
  double motion_variance = 0;  // what common motion explained
  // With the next pixel to the right and below, where the tile has one.
  double covariance_x = 0;
  double covariance_y = 0;
};

struct Tile {
  static constexpr int kSize = 8;

  int left = 0;
  int top = 0;
  int width = 0;
  std::vector<PixelScatter> pixels;  // row by row
};

// From two or more frames of one size. The sample is bounded, and favours rare levels and edges.
std::vector<Tile> scatter_tiles(std::span<const ImageView> frames);

}  // namespace sigmaray::noise
