// The decoders behind image_file.h. Each throws DataError with the cause; the caller adds the name.
#pragma once

#include <cstdint>
#include <filesystem>
#include <istream>
#include <string_view>
#include <vector>

#include "core/image.h"

namespace sigmaray {

enum class ImageFormat { kUnknown, kPng, kTiff, kJpeg, kBmp, kPnm };

ImageFormat format_of_bytes(std::string_view bytes);
// From a regular file's first bytes; kUnknown if it cannot be read.
ImageFormat format_of_file(const std::filesystem::path& file);

struct DecodedImage {
  Image image;
  bool colour = false;     // some pixel's red, green and blue differed
  std::string_view lossy;  // the name of a compression that can change pixels
  int orientation = 1;     // the TIFF or Exif tag; 1 is "as stored"
};

DecodedImage decode_png(std::string_view bytes);
DecodedImage decode_jpeg(std::string_view bytes);
DecodedImage decode_bmp(std::string_view bytes);
DecodedImage decode_pnm(std::string_view bytes);
// `page_offset` is from tiff_page_offsets, or 0 to find the page by counting.
DecodedImage decode_tiff(std::istream& stream, int page, std::uint64_t page_offset);

// One entry a page, thumbnails left out. Where the chain of pages is broken, the last entry is 0.
std::vector<std::uint64_t> tiff_page_offsets(std::istream& stream);

// The orientation tag of an Exif block that starts at its byte-order mark; 1 if there is none.
int exif_orientation(std::string_view exif);

}  // namespace sigmaray
