#include "inspection/noise/noise_gatherer.h"

#include <cstdlib>

#include "core/error.h"
#include "features/noise_estimate.h"

namespace sigmaray {
namespace {

// Empty where they are alike.
std::string difference_between(const InputImage& first, const InputImage& frame) {
  const ImageView& a = first.image;
  const ImageView& b = frame.image;
  if (b.width != a.width || b.height != a.height) {
    return fmt::format("{} has {} x {} pixels, but {} has {} x {}", frame.name, b.width, b.height,
                       first.name, a.width, a.height);
  }
  // The depth inferred for frames of one scene can differ by one step of two bits.
  if (a.levels.quantum == b.levels.quantum && std::abs(a.levels.bits() - b.levels.bits()) <= 2)
    return {};
  return fmt::format("{} stores its grey values otherwise than {}; save all frames alike",
                     frame.name, first.name);
}

}  // namespace

Diagnostics LiveNoise::diagnostics() const {
  if (noise) return {};
  return {{"noise-not-measured", "the camera's first frames gave no noise figure: " + failure}};
}

bool NoiseGatherer::takes(const InputImage& frame) const {
  return frames_.empty() || difference_between(frames_.front(), frame).empty();
}

void NoiseGatherer::add(InputImage frame) {
  if (!takes(frame)) throw DataError("{}", difference_between(frames_.front(), frame));
  frames_.push_back(std::move(frame));
}

bool NoiseGatherer::full() const {
  if (frames_.empty()) return false;
  const InputImage& first = frames_.front();
  return frames_.size() >=
             max_noise_frames(std::size_t{1} * first.image.width * first.image.height) ||
         (first.camera && frames_.size() >= live_frames_);
}

CameraNoise NoiseGatherer::noise(std::optional<Levels> levels) const {
  if (frames_.size() < 2) throw DataError("the noise needs two or more frames of one still scene");
  std::vector<ImageView> views;
  for (const InputImage& frame : frames_)
    views.emplace_back(frame.image).levels = levels.value_or(frame.image.levels);
  CameraNoise found = frames_.front().camera ? CameraNoise::from_live_frames(views)
                                             : CameraNoise::from_frames(views);
  std::vector<InputImage> kept = frames_;
  for (InputImage& frame : kept) {
    if (frame.pixels) continue;
    frame.pixels = std::make_shared<const Image>(copy_of(frame.image));
    frame.image = frame.pixels->view();
  }
  found.frames = std::make_shared<const std::vector<InputImage>>(std::move(kept));
  return found;
}

std::optional<LiveNoise> NoiseGatherer::offer(InputImage frame) {
  LiveNoise outcome;
  try {
    add(std::move(frame));
    if (!full()) return std::nullopt;
    outcome.noise = noise();
  } catch (const DataError& error) {
    outcome.failure = error.what();
  }
  clear();
  return outcome;
}

}  // namespace sigmaray
