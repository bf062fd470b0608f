#include "plugin/host_images.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/clipping.h"
#include "plugin/c_boundary.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxImages = 1024;
constexpr std::int64_t kMaxSpanBytes =
    std::min<std::int64_t>(std::int64_t{1} << 36, std::numeric_limits<std::ptrdiff_t>::max());

void check_layout(const sigmaray_image& image, const std::string& name) {
  if (image.pixels == nullptr) throw ArgumentError("{}: pixels is NULL", name);
  if (std::min(image.width, image.height) < 1 ||
      std::max(image.width, image.height) > kMaxImageSide ||
      std::int64_t{image.width} * image.height > kMaxImagePixels) {
    throw ArgumentError("{}: width and height are {} x {}; a side takes 1 to {} pixels, and all {}",
                        name, image.width, image.height, kMaxImageSide, kMaxImagePixels);
  }
  if (image.bytes_per_pixel != 1 && image.bytes_per_pixel != 2) {
    throw ArgumentError("{}: bytes_per_pixel must be 1 or 2, not {}", name, image.bytes_per_pixel);
  }
  if (image.bits != 0 && (image.bits < 8 || image.bits > 8 * image.bytes_per_pixel)) {
    throw ArgumentError("{}: bits is {}; one byte holds 8, and two hold 8 to 16", name, image.bits);
  }
  const std::int64_t least = std::int64_t{image.width} * image.bytes_per_pixel;
  const std::int64_t most = kMaxSpanBytes / image.height;
  const std::int64_t stride = image.stride_bytes;
  if (stride < -most || stride > most || std::abs(stride) < least) {
    throw ArgumentError("{}: stride_bytes is {}; its magnitude must lie between {} and {}", name,
                        stride, least, most);
  }
}

void refuse_values_above(int white, const ImageView& view, const std::string& name) {
  for (int y = 0; y < view.height; ++y) {
    for (int x = 0; x < view.width; ++x) {
      if (view.at(x, y) <= white) continue;
      throw ArgumentError(
          "{}: pixel ({}, {}) is {}, but bits puts white at {}; values that fill the high bits of "
          "two bytes count as 16 bits",
          name, x, y, view.at(x, y), white);
    }
  }
}

// The stated depth says where white lies; as in a file, low bits that carry nothing do not count.
Levels levels_of(const ImageView& view, int bits, const std::string& name,
                 Diagnostics& diagnostics) {
  const Levels shown = infer_levels(view);
  if (bits == 0) return shown;
  const int range = 1 << bits;
  if (shown.white >= range) refuse_values_above(range - 1, view, name);
  if (shown.white == range - 1) return shown;
  if (bits == 16 && shown.white < range / 4) {
    diagnostics.add("unused-bits",
                    "{} is said to have 16 bits, but no value exceeds {}; if the camera has fewer, "
                    "state them, or clipping goes unnoticed",
                    name, shown.white);
  }
  const int quantum = std::min(shown.quantum, 1 << (bits - 8));
  return {range - quantum, quantum};
}

InputImage input_of(const sigmaray_image& image, const std::string& name) {
  check_layout(image, name);
  InputImage input{.image = {static_cast<const std::byte*>(image.pixels), image.width, image.height,
                             image.stride_bytes, image.bytes_per_pixel},
                   .name = name};
  input.image.levels = levels_of(input.image, image.bits, name, input.diagnostics);
  input.image.levels = levels_as_clipped(input.image);
  const auto given = [&](std::int32_t flag, const char* flag_name, double value) {
    if (flag != 0 && !std::isfinite(value))
      throw ArgumentError("{}: {} is set, but the value is {}", name, flag_name, value);
    if (flag == 0 && value != 0)
      throw ArgumentError("{}: the value {} would be ignored without {}", name, value, flag_name);
    return flag != 0;
  };
  given(image.has_stage, "has_stage", image.stage_x);
  if (given(image.has_stage, "has_stage", image.stage_y))
    input.stage = Vec2{image.stage_x, image.stage_y};
  if (given(image.has_temperature, "has_temperature", image.temperature_c))
    input.temperature_c = image.temperature_c;
  return input;
}

}  // namespace

std::vector<InputImage> read_images(const sigmaray_image* images, std::size_t count,
                                    int first_number) {
  if (count < 1 || count > kMaxImages)
    throw ArgumentError("count must lie between 1 and {}, not at {}", kMaxImages, count);
  // The array's step is the host's sizeof, which may be that of another version.
  const std::size_t step = read_struct(images, "the image").struct_size;
  std::vector<InputImage> read;
  for (std::size_t i = 0; i < count; ++i) {
    const std::string numbered = fmt::format("image {}", first_number + i);
    const auto* host =
        reinterpret_cast<const sigmaray_image*>(reinterpret_cast<const char*>(images) + i * step);
    if (host->struct_size != step)
      throw ArgumentError("{}: struct_size differs from the first image's", numbered);
    const sigmaray_image image = read_struct(host, numbered);
    read.push_back(input_of(image, image.name ? image.name : numbered));
  }
  return read;
}

}  // namespace sigmaray
