// Each pixel's variance over a series of frames, in camera levels, on a sample of 8 x 8 tiles. Each
// frame's flicker, shift and change of focus are fitted by least squares and taken out.
//
// Assumes: these are small enough for a pixel to follow them linearly.
// Valid: from two frames of one size on. Under 600 unclipped pixels, nothing is fitted. What moves
//   on its own stays in the variances.
// Source: our own; test suite NoiseFromFrames.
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

// The sample is bounded, and favours rare levels and edges.
std::vector<Tile> scatter_tiles(std::span<const ImageView> frames);

}  // namespace sigmaray::noise
