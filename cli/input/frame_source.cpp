#include "cli/input/frame_source.h"

#include <utility>

#include "acquisition/require_range.h"
#include "cli/framework/console.h"
#include "core/error.h"
#include "core/transformed.h"

namespace sigmaray {
namespace {

constexpr int kMaxFrames = 100'000;
constexpr std::size_t kMaxHeldPixels = std::size_t{1} << 30;  // at two bytes each

std::vector<ImageRef> listed(const std::vector<std::filesystem::path>& inputs) {
  ImageList list = list_images(inputs);
  for (const std::string& note : list.notes) print_message(note);
  if (!list.images.empty()) return std::move(list.images);
  std::string names;
  for (const auto& input : inputs) names += (names.empty() ? "" : ", ") + input.string();
  throw SettingsError("there are no images in {}", names);
}

void check_memory(std::size_t frames, const Image& image) {
  const std::size_t most = kMaxHeldPixels / image.pixels.size();
  if (frames <= most) return;
  throw SettingsError("--frames is {}, but the 2 GiB for a series hold only {} of {} x {} pixels",
                      frames, most, image.width, image.height);
}

}  // namespace

void FrameOptions::check() const {
  camera.settings();
  if (!camera.id) {
    if (frames || wait_s) throw SettingsError("{} needs --camera", frames ? "--frames" : "--wait");
    if (images.empty()) throw SettingsError("give images, or --camera ID --frames N");
    return;
  }
  if (!images.empty()) {
    throw SettingsError("give either images ({}) or --camera, not both", images.front().string());
  }
  if (!frames) throw SettingsError("--camera needs --frames N, the number of frames to take");
  require_range("--frames", *frames, 1, kMaxFrames);
  if (wait_s) require_range("--wait", *wait_s, 0.1, 86'400);
}

void add_frame_options(Command& command, FrameOptions& options, std::string positional,
                       std::string help) {
  command.positional(std::move(positional), options.images, std::move(help));
  add_camera_options(command, options.camera);
  command.option("--frames", "N", options.frames, "Take N camera frames in place of images");
  command.option("--wait", "SECONDS", options.wait_s,
                 "For each frame (default: 10, or 60 with a hardware trigger)");
}

FrameSource::FrameSource(const std::vector<std::filesystem::path>& inputs)
    : images_(listed(inputs)) {}

FrameSource::FrameSource(const FrameOptions& options) : options_(options) {
  options.check();
  if (!from_camera()) images_ = listed(options.images);
  for (int number = 1; number <= options.frames.value_or(0); ++number) {
    images_.push_back({.file = fmt::format("frame-{}", number),
                       .name = fmt::format("{} frame {}", *options.camera.id, number)});
  }
}

std::vector<std::filesystem::path> FrameSource::files() const {
  if (from_camera()) return {};
  return transformed(images_, &ImageRef::file);
}

void FrameSource::capture() {
  if (!from_camera()) return;
  CameraFeed feed = options_.open_feed();
  const Progress progress(size());
  std::string silence;
  try {
    for (const ImageRef& image : images_) {
      progress.show(captured_.size());
      check_memory(size(), captured_.emplace_back(feed.next(image.name)).image);
    }
  } catch (const DataError& error) {
    if (captured_.empty()) throw;
    silence =
        fmt::format("{}; only {} of {} frames were taken", error.what(), captured_.size(), size());
    images_.resize(captured_.size());
  }
  camera_ = feed.report();
  if (!silence.empty()) camera_.mishaps.add("series-cut-short", "{}", silence);
  print_diagnostics(camera_.mishaps);
}

}  // namespace sigmaray
