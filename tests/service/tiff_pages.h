// Multi-page TIFF files, written without the library.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "core/image.h"

namespace sigmaray::test {

// Of 8 bits, and below 64 KiB in all.
inline std::string tiff_of(const std::vector<Image>& pages) {
  std::string bytes("II*\0\x08\0\0\0", 8);
  const auto put = [&](std::size_t value, int size) {
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
  };
  for (const Image& page : pages) {
    const std::size_t start = bytes.size() + 78;
    const std::size_t size = page.pixels.size();
    put(6, 2);
    for (const auto& [tag, value] : std::vector<std::pair<int, std::size_t>>{{256, page.width},
                                                                             {257, page.height},
                                                                             {258, 8},
                                                                             {262, 1},
                                                                             {273, start},
                                                                             {279, size}}) {
      put(tag, 2);
      put(3, 2);
      put(1, 4);
      put(value, 4);
    }
    put(&page == &pages.back() ? 0 : start + size + size % 2, 4);
    for (const std::uint16_t pixel : page.pixels) put(pixel, 1);
    bytes.append(size % 2, bytes.back());
  }
  return bytes;
}

}  // namespace sigmaray::test
