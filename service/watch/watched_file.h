// What can be told about a file that another program may still be writing.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace sigmaray {

struct FileStamp {
  std::int64_t bytes = 0;
  std::int64_t modified_ns = 0;
  // These two also change with a file's permissions, or when a share is mounted again.
  std::int64_t changed_ns = 0;
  std::uint64_t inode = 0;

  bool may_be(const FileStamp& other) const {
    return bytes == other.bytes && modified_ns == other.modified_ns;
  }
  friend bool operator==(const FileStamp&, const FileStamp&) = default;
};

// Empty unless there is such a file or folder.
std::optional<FileStamp> stamp_of(
    const std::filesystem::path& path,
    std::filesystem::file_type type = std::filesystem::file_type::regular);

struct FileContent {
  std::uint64_t checksum = 0;  // 0 if it cannot be read
  bool blank = false;          // it has a stretch of zeros, as of space reserved but not filled
};

FileContent content_of(const std::filesystem::path& file);

// False where it cannot be told: on a network share, and for another user's file.
bool is_open_for_writing(const std::filesystem::path& file);

// An image's extension, and neither hidden nor temporary.
bool is_final_image_name(const std::string& name);

}  // namespace sigmaray
