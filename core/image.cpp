#include "core/image.h"

#include <algorithm>
#include <bit>

namespace sigmaray {

int Levels::bits() const {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(white / quantum)));
}

ImageView Image::view() const {
  return {reinterpret_cast<const std::byte*>(pixels.data()),
          width,
          height,
          std::ptrdiff_t{2} * width,
          2,
          levels};
}

Levels infer_levels(const ImageView& image) {
  if (image.bytes_per_pixel == 1) return {};
  unsigned used = 0;
  unsigned bytes_differ = 0;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      const auto value = static_cast<unsigned>(image.at(x, y));
      used |= value;
      bytes_differ |= (value >> 8) ^ (value & 0xFF);
    }
  }
  const int bits = std::max(8, (static_cast<int>(std::bit_width(used)) + 1) / 2 * 2);
  if (bits == 16 && bytes_differ == 0) return {65535, 257};
  const int quantum = 1 << std::min(std::countr_zero(used), bits - 8);
  return {(1 << bits) - quantum, quantum};
}

Image copy_of(const ImageView& image) {
  Image copy{image.width, image.height, image.levels, {}};
  copy.pixels.reserve(static_cast<std::size_t>(image.width) * image.height);
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      copy.pixels.push_back(static_cast<std::uint16_t>(image.at(x, y)));
    }
  }
  return copy;
}

}  // namespace sigmaray
