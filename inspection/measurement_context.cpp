#include "inspection/measurement_context.h"

namespace sigmaray {

std::optional<CameraNoise> MeasurementContext::measured_noise() const {
  if (noise || !calibration || !calibration->noise) return noise;
  const auto& [curve, levels, provenance] = *calibration->noise;
  return CameraNoise{curve, levels, NoiseSource::kCalibration,
                     "the camera's curve of " + provenance.date.substr(0, 10)};
}

std::optional<CameraNoise> MeasurementContext::known_noise() const {
  std::optional<CameraNoise> measured = measured_noise();
  if (measured || !model || !model->noise) return measured;
  return CameraNoise{model->noise->curve, model->noise->levels, NoiseSource::kModel,
                     "as in the model's sessions, since texture reads as noise in one image",
                     model->noise->texture};
}

Diagnostics MeasurementContext::diagnostics(std::string_view type) const {
  if (kb.empty() || model) return {};
  return {{"no-model",
           fmt::format("{} has no model for the measurement type '{}', so the grey-noise term is "
                       "used alone; `sigmaray record` and `sigmaray train` make one",
                       kb, type)}};
}

}  // namespace sigmaray
