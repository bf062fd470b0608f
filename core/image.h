// Grey images. The centre of the top-left pixel is (0, 0).
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

namespace sigmaray {

constexpr std::int64_t kMaxImagePixels = 200'000'000;
constexpr std::int64_t kMaxImageSide = 1'000'000;

// Algorithms see every image on this scale, as fractions, so that no bit is discarded.
constexpr double kWhite = 255;

// How stored values relate to the camera's own.
struct Levels {
  int white = 255;  // the stored value at which the camera clips
  int quantum = 1;  // one camera level in stored values: 16 for 12 bits high in 16

  int bits() const;  // the camera's depth
  double grey_per_value() const { return kWhite / white; }
  friend bool operator==(Levels, Levels) = default;
};

// The values at which an image was found to clip, if these lie between 0 and white.
struct ClipLevels {
  int floor = 0;
  int ceiling = 65535;

  friend bool operator==(ClipLevels, ClipLevels) = default;
};

// Pixels that someone else owns: one byte each, or two in the host's byte order.
struct ImageView {
  const std::byte* data = nullptr;
  int width = 0;
  int height = 0;
  std::ptrdiff_t stride_bytes = 0;
  int bytes_per_pixel = 1;
  Levels levels;
  ClipLevels clip;

  bool is_clipped(int value) const {
    return value <= clip.floor || value >= clip.ceiling || value >= levels.white;
  }

  int at(int x, int y) const {
    const std::byte* row = data + y * stride_bytes;
    if (bytes_per_pixel == 1) return std::to_integer<int>(row[x]);
    std::uint16_t value = 0;
    std::memcpy(&value, row + std::ptrdiff_t{2} * x, sizeof value);
    return value;
  }
};

struct Image {
  int width = 0;
  int height = 0;
  Levels levels;
  std::vector<std::uint16_t> pixels;  // row by row

  ImageView view() const;
};

// For files that do not state the camera's depth: the least of 8, 10, 12, 14 and 16 bits that holds
// every pixel, less the low bits that carry nothing.
Levels infer_levels(const ImageView& image);

Image copy_of(const ImageView& image);

}  // namespace sigmaray
