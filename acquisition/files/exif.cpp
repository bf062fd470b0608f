#include "acquisition/files/byte_reader.h"
#include "acquisition/files/decoders.h"

namespace sigmaray {

int exif_orientation(std::string_view exif) {
  constexpr std::uint32_t kOrientationTag = 274;
  constexpr std::uint64_t kEntryBytes = 12;
  const ByteReader reader{exif, exif.starts_with("MM")};
  try {
    const std::uint64_t directory = reader.number(4, 4);
    const std::uint32_t entries = reader.number(directory, 2);
    for (std::uint32_t i = 0; i < entries; ++i) {
      const std::uint64_t entry = directory + 2 + i * kEntryBytes;
      if (reader.number(entry, 2) == kOrientationTag) {
        return static_cast<int>(reader.number(entry + 8, 2));
      }
    }
  } catch (const DataError&) {
    return 1;  // broken metadata does not spoil the pixels
  }
  return 1;
}

}  // namespace sigmaray
