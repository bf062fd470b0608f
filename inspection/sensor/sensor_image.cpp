#include "inspection/sensor/sensor_image.h"

#include <fmt/format.h>

#include "core/camera_facts.h"
#include "inspection/sensor/clip_levels.h"
#include "inspection/sensor/linear_light.h"
#include "inspection/sensor/mosaic.h"
#include "inspection/sensor/stray_pixels.h"

namespace sigmaray {
namespace {

Diagnostics check_gamma_of(const Model& model, Transfer transfer) {
  std::vector<std::string> trained;
  for (const auto& [name, value] : model.cameras) {
    if (name == kDeclaredGammaFact) trained.push_back(value);
  }
  if (trained.empty()) trained.push_back(gamma_fact({}));
  Diagnostics said;
  if (std::ranges::count(trained, gamma_fact(transfer)) > 0) return said;
  said.add("model-camera-differs",
           "model {} of type '{}' was trained with a gamma of {}, and the plan's is {}; record a "
           "session with this plan, and train again",
           model.version, model.setup.type, fmt::join(trained, " or "), gamma_fact(transfer));
  return said;
}

}  // namespace

SensorImage::SensorImage(const ImageView& image, const Plan& plan,
                         const MeasurementContext& context, ThreadPool& pool)
    : stored_(image) {
  std::optional<CameraNoise> known = context.known_noise();
  if (std::optional<Image> held = without_strays(stored_, plan.bits)) {
    // The frames that showed the noise had the same stamp.
    if (known && known->levels.bits() > held->levels.bits()) known->levels = held->levels;
    replace_stored(std::move(*held));
  }
  const std::optional<Mosaic> mosaic = find_mosaic(stored_, plan.elements);
  if (mosaic) {
    stored_.levels = choose_noise(stored_, plan.bits, known).levels;
    // A model has its noise from images that were evened out.
    if (known && known->source != NoiseSource::kModel)
      known = evened_out(std::move(*known), *mosaic, stored_.levels);
    replace_stored(evened_out(stored_, *mosaic));
  }
  const Transfer transfer = plan.optics.gamma.value_or(Transfer{});
  noise_ = choose_noise(stored_, plan.bits, std::move(known), transfer);
  if (mosaic) noise_.diagnostics.merge(mosaic->diagnostics());
  if (context.model) noise_.diagnostics.merge(check_gamma_of(*context.model, transfer));
  stored_.levels = noise_.levels;
  if (!transfer.linear()) linear_ = in_linear_light(stored_, transfer, pool);
  light_ = transfer.linear() ? stored_ : linear_.view();
}

void SensorImage::read_plateaus(std::span<const Contour> contours) {
  const Transfer transfer = noise_.transfer;
  stored_.clip = find_clip_levels(stored_, transfer, contours);
  if (const std::optional<int> silent = silent_ceiling(noise_.camera, stored_.levels))
    stored_.clip.ceiling = std::min(stored_.clip.ceiling, *silent);
  light_.clip = stored_.clip;
  if (!transfer.linear()) {
    light_.clip = {light_value(stored_.clip.floor, stored_.levels, transfer),
                   light_value(stored_.clip.ceiling, stored_.levels, transfer)};
  }
  noise_ = refine_noise(std::move(noise_), stored_, contours);
}

void SensorImage::replace_stored(Image image) {
  corrected_ = std::move(image);
  stored_ = corrected_.view();
}

std::string gamma_fact(Transfer transfer) {
  return transfer.srgb ? "srgb" : fmt::format("{:.3g}", transfer.gamma);
}

}  // namespace sigmaray
