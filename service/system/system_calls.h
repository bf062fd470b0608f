// All that the service asks of the operating system beyond the standard library and Asio. Whatever
// fails leaves its cause for last_system_error().
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace sigmaray {

// An open file.
class Descriptor {
 public:
  enum class Mode { kRead, kAppend, kCreateReadAppend };

  Descriptor(const std::filesystem::path& file, Mode mode);
  ~Descriptor();
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  bool is_open() const { return number_ >= 0; }
  int get() const { return number_; }
  bool is_at(const std::filesystem::path& path) const;  // it has not been moved or removed
  bool try_lock() const;                                // false only if another holds the lock
  std::int64_t size() const;                            // negative on failure
  bool read_at(std::int64_t from, std::string& bytes) const;  // fills `bytes`
  bool write_durably(std::string_view bytes) const;
  bool truncate(std::int64_t size) const;

 private:
  int number_;
};

// Makes the folder's new names survive a power cut, where its file system allows.
void sync_folder(const std::filesystem::path& folder);

// Empty if it cannot be read.
std::optional<std::vector<std::string>> names_in(const std::filesystem::path& folder);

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

// False where it cannot be told: on a network share, and for another user's file.
bool is_open_for_writing(const std::filesystem::path& file);

std::string machine_name();

std::string last_system_error();

}  // namespace sigmaray
