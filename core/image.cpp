#include "core/image.h"

#include <algorithm>
#include <bit>

namespace sigmaray {
namespace {

bool every_pixel(const ImageView& image, auto holds) {
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      if (!holds(static_cast<unsigned>(image.at(x, y)))) return false;
    }
  }
  return true;
}

// Whether there are so many different values that a pattern in all of them is no accident.
bool has_many_values(const ImageView& image) {
  constexpr std::size_t kMany = 12;
  std::vector<unsigned> seen;
  return !every_pixel(image, [&](unsigned value) {
    if (std::ranges::find(seen, value) == seen.end()) seen.push_back(value);
    return seen.size() < kMany;
  });
}

// Whether values of `bits` were stretched to 65535: by repeating their top bits, or by a product
// that was cut or rounded.
bool is_stretched(const ImageView& image, int bits) {
  const int shift = 16 - bits;
  const unsigned white = (1U << bits) - 1;
  const auto repeated = [&](unsigned value) { return value % (1U << shift) == value >> bits; };
  const auto product = [&](unsigned rounding) {
    return [=](unsigned value) { return value == ((value >> shift) * 65535 + rounding) / white; };
  };
  return every_pixel(image, repeated) || every_pixel(image, product(0)) ||
         every_pixel(image, product(white / 2));
}

}  // namespace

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
  int bits = std::max(8, (static_cast<int>(std::bit_width(used)) + 1) / 2 * 2);
  const int empty_bits = std::countr_zero(used);
  const bool patterns_count = has_many_values(image);
  if (bytes_differ == 0 && (bits == 16 || patterns_count)) return {65535, 257};
  if (patterns_count) {
    for (const int depth : {10, 12, 14}) {
      if (empty_bits == 0 && is_stretched(image, depth)) return {65535, 1 << (16 - depth)};
    }
    // However dark the frame, the camera has eight bits above the empty ones.
    bits = std::max(bits, std::min(16, (empty_bits + 9) / 2 * 2));
  }
  const int quantum = 1 << std::min(empty_bits, bits - 8);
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
