#include "inspection/extraction/predict_repeatability.h"

#include <fmt/core.h>

namespace sigmaray {
namespace {

// Empty where they agree.
std::string difference(const Setup& trained, const Setup& here) {
  if (trained.criterion != here.criterion) {
    return fmt::format("the criterion {}, not {}", name_of(trained.criterion),
                       name_of(here.criterion));
  }
  if (trained.feature_version != here.feature_version) {
    return fmt::format("feature version {}, not {}", trained.feature_version, here.feature_version);
  }
  if (trained.bits != here.bits) {
    return fmt::format("{}-bit images, and this one shows {} bits", trained.bits, here.bits);
  }
  return {};
}

void apply(const Model& model, ImagePoints& sighting) {
  sighting.frame_errors = model.frame_errors;
  sighting.model_error = model.error;
  const std::vector<FrameMode> modes = model.frame_errors.modes();
  std::size_t extrapolated = 0;
  for (const RayIndex index : sighting.used) {
    PointResult& point = sighting.point(index);
    const Prediction prediction = model.predict(point.features);
    point.own_u_px = prediction.u_px;
    double variance = square(prediction.u_px);
    for (const FrameMode& mode : modes) {
      variance += square(dot(point.ray.direction, sighting.shift_px(index, mode)));
    }
    point.u_px = std::sqrt(variance);
    point.extrapolated = prediction.extrapolated;
    if (point.extrapolated) ++extrapolated;
  }
  Result& result = sighting.result;
  result.model = {
      model.kind, model.version,
      fmt::format("trained for type '{}' on {}", model.setup.type, model.date.substr(0, 10))};
  if (model.kind == kPublishedModel) {
    result.left_out.emplace_back("that shake moves all points together (the model is 'published')");
  }
  if (extrapolated > 0) {
    result.diagnostics.add(
        "outside-trained-range",
        "{} of {} points lie outside the model's trained range and have a cautious u", extrapolated,
        sighting.used.size());
  }
}

}  // namespace

std::optional<CameraNoise> noise_of(const Model& model) {
  if (!model.noise) return std::nullopt;
  return CameraNoise{model.noise->curve, model.noise->levels, NoiseSource::kModel,
                     "as in the model's sessions, since texture reads as noise in one image",
                     model.noise->texture};
}

Setup setup_of(const Result& result) {
  return {.type = result.type, .criterion = result.criterion, .bits = result.bits};
}

void predict_repeatability(const std::optional<Model>& model, ImagePoints& sighting) {
  Result& result = sighting.result;
  if (model) {
    const std::string mismatch = difference(model->setup, setup_of(result));
    if (mismatch.empty()) return apply(*model, sighting);
    result.diagnostics.add("model-not-used",
                           "model {} of type '{}' is not used: it was trained for {}",
                           model->version, model->setup.type, mismatch);
  }
  result.model.description = "no trained model, so the grey-noise term is used alone";
  result.left_out.emplace_back("shake, flicker and drift (no trained model)");
}

}  // namespace sigmaray
