#include "cli/frame_source.h"

#include <utility>

#include "cli/console.h"
#include "core/error.h"

namespace sigmaray {

FrameSource::FrameSource(const std::vector<std::filesystem::path>& inputs) {
  ImageList list = list_images(inputs);
  for (const std::string& note : list.notes) print_message(note);
  images_ = std::move(list.images);
  if (!images_.empty()) return;
  std::string names;
  for (const auto& input : inputs) names += (names.empty() ? "" : ", ") + input.string();
  throw SettingsError("there are no images in {}", names);
}

std::vector<std::filesystem::path> FrameSource::files() const {
  std::vector<std::filesystem::path> files;
  files.reserve(images_.size());
  for (const ImageRef& image : images_) files.push_back(image.file);
  return files;
}

}  // namespace sigmaray
