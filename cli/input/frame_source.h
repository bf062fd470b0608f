// The frames that a command works on: files, folders and multi-page TIFFs, or a camera's.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "acquisition/files/image_file.h"
#include "cli/input/camera_feed.h"
#include "cli/options/camera_options.h"
#include "inspection/input_image.h"

namespace sigmaray {

struct FrameOptions {
  std::vector<std::filesystem::path> images;
  CameraOptions camera;
  std::optional<int> frames;
  std::optional<double> wait_s;

  // Throws SettingsError unless they name either images, or a camera and a number of frames.
  void check() const;
  CameraFeed open_feed() const { return {camera.id.value(), camera.settings(), wait_s}; }
};

// The positional for the images and, to take its place, the camera's options, --frames and --wait.
void add_frame_options(Command& command, FrameOptions& options, std::string positional,
                       std::string help);

class FrameSource {
 public:
  // Prints what was passed over in folders. Throws SettingsError if no image is left.
  explicit FrameSource(const FrameOptions& options);
  explicit FrameSource(const std::vector<std::filesystem::path>& inputs);

  std::size_t size() const { return images_.size(); }
  const ImageRef& ref(std::size_t index) const { return images_[index]; }
  std::vector<std::filesystem::path> files() const;

  // Takes a camera's frames into memory, and does nothing for files. Call it once the rest of the
  // call is checked, and before load(). If the camera falls silent, the frames so far are kept and
  // size() shrinks; with none it throws DataError.
  void capture();
  bool from_camera() const { return options_.camera.id.has_value(); }
  bool cut_short() const { return from_camera() && std::ssize(images_) < options_.frames; }
  const CameraReport& camera() const { return camera_; }  // empty for files

  // Throws DataError. May be called from several threads.
  Frame load(std::size_t index) const {
    return from_camera() ? captured_.at(index) : load_frame(images_[index]);
  }

  // The same, for the pipeline.
  InputImage input(std::size_t index) const {
    InputImage image = InputImage::owning(load(index));
    if (from_camera()) image.camera = camera_.settings;
    return image;
  }

 private:
  FrameOptions options_;
  std::vector<ImageRef> images_;
  std::vector<Frame> captured_;
  CameraReport camera_;
};

}  // namespace sigmaray
