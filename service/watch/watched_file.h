// What can be told about a file that another program may still be writing.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "service/system/system_calls.h"

namespace sigmaray {

struct FileContent {
  std::uint64_t checksum = 0;  // 0 if it cannot be read
  bool blank = false;          // it has a stretch of zeros, as of space reserved but not filled
};

FileContent content_of(const std::filesystem::path& file);

// An image's extension, and neither hidden nor temporary.
bool is_final_image_name(const std::string& name);

}  // namespace sigmaray
