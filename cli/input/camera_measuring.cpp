#include "cli/input/camera_measuring.h"

#include <utility>

namespace sigmaray {

CameraMeasuring::CameraMeasuring(const FrameOptions& options, const Inspector& inspector,
                                 ThreadPool& pool)
    : as_given_(&inspector),
      pool_(&pool),
      feed_(options.open_feed()),
      wants_noise_(!inspector.context().measured_noise()) {
  if (!wants_noise_ || feed_.externally_triggered()) return;
  while (wants_noise_) next("");
  feed_.restart();
}

InputImage CameraMeasuring::next(std::string name) {
  InputImage frame = InputImage::owning(feed_.next(std::move(name)));
  frame.camera = feed_.report().settings;
  if (const std::optional<LiveNoise> outcome =
          wants_noise_ ? gatherer_.offer(frame) : std::nullopt) {
    wants_noise_ = false;
    noise_diagnostics_ = outcome->diagnostics();
    MeasurementContext context = as_given_->context();
    context.noise = outcome->noise;
    // Each trigger may have brought another part, whose differences are no scatter.
    if (context.noise && feed_.externally_triggered()) context.noise->frames.reset();
    with_noise_.emplace(as_given_->plan(), std::move(context), *pool_);
  }
  frame.diagnostics.merge(noise_diagnostics_);
  return frame;
}

}  // namespace sigmaray
