#include "core/fingerprint.h"

#include "core/random_stream.h"

namespace sigmaray {

std::uint64_t fingerprint(const ImageView& image) {
  std::uint64_t hash = 0;
  for (int y = 0; y < image.height; ++y) {
    std::uint64_t row = 0;
    for (int x = 0; x < image.width; ++x) row = row * 0x100000001b3 + image.at(x, y);
    hash = subkey(hash, row);
  }
  return hash;
}

}  // namespace sigmaray
