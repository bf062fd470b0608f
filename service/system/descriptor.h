// An open file of the operating system.
#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

namespace sigmaray {

// Whatever fails leaves its cause in errno.
class Descriptor {
 public:
  Descriptor(const std::filesystem::path& file, int flags)
      : number_(open(file.c_str(), flags | O_CLOEXEC, 0666)) {}
  ~Descriptor() {
    if (is_open()) close(number_);
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  bool is_open() const { return number_ >= 0; }
  int get() const { return number_; }

  // Some file systems cannot sync, which is no failure.
  bool sync() const { return is_open() && (fsync(number_) == 0 || errno == EINVAL); }

  bool write_durably(std::string_view bytes) const {
    while (is_open() && !bytes.empty()) {
      const ssize_t count = write(number_, bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) return false;
      if (count > 0) bytes.remove_prefix(count);
    }
    return sync();
  }

 private:
  int number_;
};

// Makes the folder's new names survive a power cut, where its file system allows.
inline void sync_folder(const std::filesystem::path& folder) {
  Descriptor(folder, O_RDONLY | O_DIRECTORY).sync();
}

inline std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace sigmaray
