#include "core/clipping.h"

#include <algorithm>
#include <array>

namespace sigmaray {
namespace {

template <typename Pixel>
int brightest(const ImageView& image) {
  constexpr int kLanes = 32;  // a fixed count, which the compiler vectorises
  std::array<Pixel, kLanes> tops{};
  int top = 0;
  for (int y = 0; y < image.height; ++y) {
    int x = 0;
    for (; x + kLanes <= image.width; x += kLanes) {
      std::array<Pixel, kLanes> part;
      std::memcpy(part.data(), image.data + y * image.stride_bytes + x * sizeof(Pixel),
                  sizeof part);
      for (int i = 0; i < kLanes; ++i) tops[i] = std::max(tops[i], part[i]);
    }
    for (; x < image.width; ++x) top = std::max(top, image.at(x, y));
  }
  return std::max<int>(top, std::ranges::max(tops));
}

}  // namespace

// Noise thins out toward the brightest value; only clipping piles pixels up there. At 8 bits a
// quiet plateau can do so too, so there only the last level but one counts.
Levels levels_as_clipped(const ImageView& image) {
  constexpr std::size_t kMinPile = 100;
  constexpr std::size_t kMinExcess = 4;  // over each of the levels below
  const Levels levels = image.levels;
  if (levels.bits() < 8) return levels;
  const int top =
      image.bytes_per_pixel == 1 ? brightest<std::uint8_t>(image) : brightest<std::uint16_t>(image);
  const int reach = levels.bits() > 8 ? levels.white / 16 : levels.quantum;
  if (top >= levels.white || top < levels.white - reach) return levels;
  std::array<std::size_t, 5> counts{};  // by levels below the top
  const int span = static_cast<int>(counts.size()) * levels.quantum;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      if (const int gap = top - image.at(x, y); gap < span) ++counts[gap / levels.quantum];
    }
  }
  const std::size_t below = *std::max_element(counts.begin() + 1, counts.end());
  return counts[0] >= std::max(kMinPile, kMinExcess * below) ? Levels{top, levels.quantum} : levels;
}

}  // namespace sigmaray
