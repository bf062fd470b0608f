// Image files in and out. Formats are recognised by content; colour becomes grey at full depth.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/frame.h"

namespace sigmaray {

// For a TIFF file, which is read a page at a time, this limits each strip or tile instead.
constexpr std::int64_t kMaxImageFileBytes = std::int64_t{1} << 30;

// One measurement's worth of a file.
struct ImageRef {
  std::filesystem::path file;
  int page = 0;
  std::string name;  // the path as given, with "#2" and so on for the pages of a multi-page file
  std::uint64_t page_offset = 0;  // where the page starts, if known: saves walking the earlier ones
};

struct ImageList {
  std::vector<ImageRef> images;
  std::vector<std::string> notes;  // what was passed over in folders
};

// Expands files, folders (in natural order) and multi-page TIFFs. A named file that is missing or
// unreadable stays in the list, so that loading it reports why; so do a folder without images, a
// broken file with an image's extension, and the page at which a multi-page file breaks off.
ImageList list_images(const std::vector<std::filesystem::path>& inputs);

// Sorts like the name, but without case and with numbers by value.
std::string natural_key(const std::filesystem::path& file);

bool has_image_extension(const std::filesystem::path& file);

// Both throw DataError naming the file and the cause, and may be called from several threads.
Frame load_frame(const ImageRef& ref);
Frame decode_frame(std::string_view bytes, std::string name, int page = 0);

// Grey PNG of 8 or 16 bits that decodes to the same pixels.
std::string encode_png(const ImageView& image);
// `rgb` holds three bytes a pixel, row by row.
std::string encode_rgb_png(int width, int height, const std::vector<std::uint8_t>& rgb);

}  // namespace sigmaray
