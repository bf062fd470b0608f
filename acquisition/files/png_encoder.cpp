#include <png.h>

#include <algorithm>

#include "acquisition/files/image_file.h"
#include "core/error.h"

namespace sigmaray {
namespace {

struct PngRows {
  int width;
  int height;
  int bits;
  int colour_type;
  std::size_t row_bytes;
  const std::uint8_t* data;
};

void append(png_structp png, png_bytep data, std::size_t count) {
  static_cast<std::string*>(png_get_io_ptr(png))->append(reinterpret_cast<char*>(data), count);
}

// libpng leaves by longjmp, so nothing here may have a destructor.
bool write_rows(png_structp png, png_infop info, const PngRows& rows, std::string& out) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  png_set_write_fn(png, &out, append, [](png_structp) {});
  // Noisy pixels gain little from a longer search, which takes several times as long.
  png_set_compression_level(png, 1);
  png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_SUB);
  png_set_IHDR(png, info, rows.width, rows.height, rows.bits, rows.colour_type, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  png_write_info(png, info);
  for (int y = 0; y < rows.height; ++y) png_write_row(png, rows.data + y * rows.row_bytes);
  png_write_end(png, info);
  return true;
}

std::string encode(const PngRows& rows) {
  png_structp png = png_create_write_struct(
      PNG_LIBPNG_VER_STRING, nullptr,
      [](png_structp failed, png_const_charp) { png_longjmp(failed, 1); },
      [](png_structp, png_const_charp) {});
  png_infop info = png_create_info_struct(png);
  std::string out;
  const bool written = info != nullptr && write_rows(png, info, rows, out);
  png_destroy_write_struct(&png, &info);
  if (!written) throw DataError("cannot make a PNG of {} x {} pixels", rows.width, rows.height);
  return out;
}

}  // namespace

std::string encode_png(const ImageView& image) {
  std::vector<std::uint16_t> pixels = copy_of(image).pixels;
  const bool wide = image.levels.white > 255 ||
                    std::ranges::any_of(pixels, [](std::uint16_t value) { return value > 255; });
  std::vector<std::uint8_t> bytes;
  bytes.reserve(pixels.size() * (wide ? 2 : 1));
  for (const std::uint16_t value : pixels) {
    if (wide) bytes.push_back(static_cast<std::uint8_t>(value >> 8));
    bytes.push_back(static_cast<std::uint8_t>(value));
  }
  return encode({image.width, image.height, wide ? 16 : 8, PNG_COLOR_TYPE_GRAY,
                 static_cast<std::size_t>(image.width) * (wide ? 2 : 1), bytes.data()});
}

std::string encode_rgb_png(int width, int height, const std::vector<std::uint8_t>& rgb) {
  const std::size_t row_bytes = std::size_t{3} * width;
  if (rgb.size() != row_bytes * height) {
    throw DataError("{} bytes are not {} x {} RGB pixels", rgb.size(), width, height);
  }
  return encode({width, height, 8, PNG_COLOR_TYPE_RGB, row_bytes, rgb.data()});
}

}  // namespace sigmaray
