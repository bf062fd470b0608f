// Integers at given places of a binary file, with bounds checks.
#pragma once

#include <cstdint>
#include <string_view>

#include "core/error.h"

namespace sigmaray {

struct ByteReader {
  std::string_view bytes;
  bool big_endian = false;

  // The `count` bytes at `offset`; throws DataError if the file ends before them.
  const std::uint8_t* at(std::uint64_t offset, std::uint64_t count) const {
    if (offset > bytes.size() || count > bytes.size() - offset) {
      throw DataError("is truncated: it has {} bytes and needs at least {}", bytes.size(),
                      offset + count);
    }
    return reinterpret_cast<const std::uint8_t*>(bytes.data()) + offset;
  }

  std::uint32_t number(std::uint64_t offset, int size) const {
    const std::uint8_t* first = at(offset, size);
    std::uint32_t value = 0;
    for (int i = 0; i < size; ++i) value = value << 8 | first[big_endian ? i : size - 1 - i];
    return value;
  }
};

}  // namespace sigmaray
