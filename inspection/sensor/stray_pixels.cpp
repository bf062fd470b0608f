#include "inspection/sensor/stray_pixels.h"

#include <algorithm>

#include "core/clipping.h"
#include "inspection/noise/camera_noise.h"

namespace sigmaray {
namespace {

constexpr int kMaxStrays = 64;

ImageView rows_of(ImageView image, int first, int count) {
  image.data += first * image.stride_bytes;
  image.height = count;
  return image;
}

Levels levels_of_sample(const ImageView& image) {
  constexpr int kSide = 24;
  Image sample{kSide, kSide, {}, {}};
  for (int row = 1; row <= kSide; ++row) {
    for (int column = 1; column <= kSide; ++column) {
      sample.pixels.push_back(static_cast<std::uint16_t>(
          image.at(column * (image.width - 1) / (kSide + 1), row * image.height / (kSide + 1))));
    }
  }
  return infer_levels(sample.view());
}

// Well above white, where noise cannot have carried a pixel, or between the camera's levels.
bool is_stray(int value, Levels levels) {
  const bool whole_levels = levels.white % levels.quantum == 0;
  return value > levels.white + levels.white / 4 || (whole_levels && value % levels.quantum != 0);
}

// Stops early once there are too many.
bool has_a_few(const ImageView& image, auto is_meant) {
  int count = 0;
  for (int y = 0; y < image.height && count <= kMaxStrays; ++y) {
    for (int x = 0; x < image.width; ++x) count += is_meant(image.at(x, y)) ? 1 : 0;
  }
  return count > 0 && count <= kMaxStrays;
}

bool has_stamp(const ImageView& image, Levels levels) {
  const auto stray = [&](int value) { return is_stray(value, levels); };
  return has_a_few(rows_of(image, 0, 1), stray) ||
         has_a_few(rows_of(image, image.height - 1, 1), stray);
}

std::optional<Levels> levels_beside_strays(const ImageView& image, std::optional<int> bits) {
  const auto shallower = [&](Levels levels) { return levels.bits() < image.levels.bits(); };
  const ImageView inner = rows_of(image, 1, image.height - 2);
  const Levels sampled = deepened(levels_of_sample(inner), bits.value_or(0));
  if (!shallower(sampled)) return std::nullopt;
  if (bits == sampled.bits() && has_a_few(image, [&](int value) { return value > sampled.white; }))
    return sampled;
  if (!has_stamp(image, sampled)) return std::nullopt;
  const Levels levels = deepened(infer_levels(inner), bits.value_or(0));
  if (shallower(levels) && has_stamp(image, levels)) return levels;
  return std::nullopt;
}

}  // namespace

std::optional<Image> without_strays(const ImageView& image, std::optional<int> bits) {
  if (image.levels.bits() <= bits.value_or(8) || image.height < 3) return std::nullopt;
  const std::optional<Levels> levels = levels_beside_strays(image, bits);
  if (!levels) return std::nullopt;
  Image held = copy_of(image);
  held.levels = *levels;
  for (std::uint16_t& value : held.pixels)
    value = std::min(value, static_cast<std::uint16_t>(levels->white));
  held.levels = levels_as_clipped(held.view());
  return held;
}

}  // namespace sigmaray
