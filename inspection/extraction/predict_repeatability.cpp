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

Repeatability apply(const Model& model, std::span<const ElementPoints> elements,
                    const PointFeatures& points, Vec2 image_centre_px) {
  Repeatability trained{.frame_errors = model.frame_errors,
                        .model_error = model.error,
                        .model = {model.kind, model.version,
                                  fmt::format("trained for type '{}' on {}", model.setup.type,
                                              model.date.substr(0, 10))}};
  const std::vector<FrameMode> modes = model.frame_errors.modes();
  for (std::size_t i = 0; i < points.used.size(); ++i) {
    const ElementPoints& element = elements[points.used[i].element];
    const std::size_t ray = points.used[i].ray;
    const Prediction prediction = model.predict(points.features[i]);
    double variance = square(prediction.u_px);
    for (const FrameMode& mode : modes) {
      const Vec2 shift_px =
          mode.at(element.position_px(ray) - image_centre_px, element.to_bright(ray));
      variance += square(dot(element.rays[ray].direction, shift_px));
    }
    trained.points.push_back({std::sqrt(variance), prediction.u_px, prediction.extrapolated});
  }
  if (model.kind == kPublishedModel) {
    trained.left_out.emplace_back(
        "that shake moves all points together (the model is 'published')");
  }
  if (const auto count = std::ranges::count(trained.points, true, &PointScatter::extrapolated)) {
    trained.diagnostics.add(
        "outside-trained-range",
        "{} of {} points lie outside the model's trained range and have a cautious u", count,
        points.used.size());
  }
  return trained;
}

}  // namespace

Repeatability predict_repeatability(const std::optional<Model>& model, const Setup& setup,
                                    std::span<const ElementPoints> elements,
                                    const PointFeatures& points, Vec2 image_centre_px) {
  Repeatability untrained{
      .model = {.description = "no trained model, so the grey-noise term is used alone"},
      .left_out = {"shake, flicker and drift (no trained model)"}};
  if (model) {
    const std::string mismatch = difference(model->setup, setup);
    if (mismatch.empty()) return apply(*model, elements, points, image_centre_px);
    untrained.diagnostics.add("model-not-used",
                              "model {} of type '{}' is not used: it was trained for {}",
                              model->version, model->setup.type, mismatch);
  }
  for (const FeatureVector& features : points.features)
    untrained.points.push_back({features[Feature::kUMcm], features[Feature::kUMcm]});
  return untrained;
}

}  // namespace sigmaray
