// Measures the images that other software saves into a folder.
#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <string>

#include "acquisition/files/image_file.h"

namespace sigmaray {

struct WatchOptions {
  std::filesystem::path folder;
  std::filesystem::path results;  // by default the folder itself
  std::chrono::milliseconds poll{50};
  // How long a file must stay unchanged: any file, and one that looks unfinished.
  std::chrono::milliseconds settle{250};
  std::chrono::milliseconds patience{10'000};
};

// Each finished file is measured once, also across restarts, and never half-written. Its result is
// written atomically, as the file's name with ".json" added: a line for each page.
class FolderWatch {
 public:
  struct Handlers {
    // Returns the frame's result as one line of JSON. If it throws, the file is offered again.
    std::function<std::string(const Frame&)> measure;
    // Returns the line for a file that cannot be decoded.
    std::function<std::string(const std::string& name, const std::string& cause)> unreadable;
    std::function<void(const std::string&)> warn;
    // Optional. Hears a file's number of pages before its first is measured.
    std::function<void(std::size_t pages)> begin;
  };

  // Calls the handlers on a thread of its own. Throws SettingsError for a folder it cannot use.
  FolderWatch(const WatchOptions& options, Handlers handlers);
  // Finishes the file in hand.
  ~FolderWatch();

  std::uint64_t waiting() const;  // files seen but not yet measured

 private:
  class Implementation;
  std::unique_ptr<Implementation> implementation_;
};

}  // namespace sigmaray
