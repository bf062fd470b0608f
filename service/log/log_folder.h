// The folder of a result log, for its one writer. What has been stored is on disk.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "service/system/system_calls.h"

namespace sigmaray {

// All members throw DataError.
class LogFolder {
 public:
  // Makes the folder if need be, and cuts off an entry that was left half-written.
  explicit LogFolder(std::filesystem::path folder);

  // Stores equal bytes once. Returns the file's name without its extension.
  std::string store(std::string_view subfolder, std::string_view extension, std::string_view bytes);

  void append(std::string_view lines);

 private:
  void open();
  void cut_torn_entry(const Descriptor& file) const;
  [[noreturn]] void fail() const;

  std::filesystem::path folder_;
  std::filesystem::path path_;
  std::optional<Descriptor> file_;
};

}  // namespace sigmaray
