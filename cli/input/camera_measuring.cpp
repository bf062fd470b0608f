#include "cli/input/camera_measuring.h"

#include <algorithm>
#include <utility>

#include "core/error.h"

namespace sigmaray {

CameraMeasuring::CameraMeasuring(const FrameOptions& options, const Inspector& inspector,
                                 ThreadPool& pool)
    : as_given_(&inspector),
      pool_(&pool),
      feed_(options.open_feed()),
      wants_noise_(!inspector.context().measured_noise()) {
  if (!wants_noise_ || feed_.externally_triggered()) return;
  while (wants_noise_) gather(feed_.next("").image);
  feed_.restart();
}

InputImage CameraMeasuring::next(std::string name) {
  Frame frame = feed_.next(std::move(name));
  if (wants_noise_) gather(frame.image);
  frame.diagnostics.merge(noise_diagnostics_);
  InputImage input = InputImage::owning(std::move(frame));
  input.camera = feed_.report().settings;
  return input;
}

void CameraMeasuring::gather(const Image& image) {
  noise_frames_.push_back(image);
  if (noise_frames_.size() < kLiveNoiseFrames) return;
  wants_noise_ = false;
  const std::vector<Image> images = std::exchange(noise_frames_, {});
  std::vector<ImageView> views(images.size());
  std::ranges::transform(images, views.begin(), &Image::view);
  try {
    MeasurementContext context = as_given_->context();
    context.noise = CameraNoise::from_live_frames(views);
    with_noise_.emplace(as_given_->plan(), std::move(context), *pool_);
  } catch (const DataError& error) {
    noise_diagnostics_.add("noise-not-measured",
                           "the camera's first frames gave no noise figure: {}", error.what());
  }
}

}  // namespace sigmaray
