// The frames that a command works on: files, folders and multi-page TIFFs.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "acquisition/image_file.h"

namespace sigmaray {

class FrameSource {
 public:
  // Prints what was passed over in folders. Throws SettingsError if no image is left.
  explicit FrameSource(const std::vector<std::filesystem::path>& inputs);

  std::size_t size() const { return images_.size(); }
  const ImageRef& ref(std::size_t index) const { return images_[index]; }
  std::vector<std::filesystem::path> files() const;

  // Throws DataError. May be called from several threads.
  Frame load(std::size_t index) const { return load_frame(images_[index]); }

 private:
  std::vector<ImageRef> images_;
};

}  // namespace sigmaray
