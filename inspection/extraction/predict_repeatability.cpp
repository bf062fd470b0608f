#include "inspection/extraction/predict_repeatability.h"

#include <fmt/core.h>

namespace sigmaray {
namespace {

Repeatability apply(const Model& model, const PointFeatures& points, Vec2 part_px) {
  Repeatability trained{.modes = model.modes(part_px),
                        .in_sessions = model.observed,
                        .model_error = model.error,
                        .model = {model.kind, model.version,
                                  fmt::format("trained for type '{}' on {}", model.setup.type,
                                              model.date.substr(0, 10))}};
  for (const FeatureVector& features : points.features) {
    const Prediction prediction = model.predict(features);
    trained.points.push_back(
        {.own_u_px = prediction.u_px, .extrapolated = prediction.extrapolated});
  }
  if (model.kind == kPublishedModel) {
    trained.left_out.emplace_back(
        "that shake moves all points together (the model is 'published')");
  }
  trained.left_out.push_back(
      model.longest_run > 0 ? fmt::format("sudden moves, and drift that the model's {:.0f} frames "
                                          "in a row are too few to show",
                                          model.longest_run)
                            : "drift (the model does not count it; train an 'anchored' one anew)");
  if (const auto count = std::ranges::count(trained.points, true, &PointScatter::extrapolated)) {
    trained.diagnostics.add(
        "outside-trained-range",
        "{} of {} points lie outside the model's trained range and have a cautious u", count,
        points.used.size());
  }
  return trained;
}

Repeatability by_model(const MeasurementContext& context, const Setup& setup,
                       const PointFeatures& points, Vec2 part_px) {
  Repeatability untrained{.model = {.description = "no trained model"}};
  if (const auto& model = context.model) {
    const std::string reason = mismatch(model->setup, setup);
    if (reason.empty()) return apply(*model, points, part_px);
    untrained.diagnostics.add("model-not-used",
                              "model {} of type '{}' is not used: it was trained for {}",
                              model->version, model->setup.type, reason);
  }
  if (!context.scatter) {
    untrained.model.description += ", so the grey-noise term is used alone and shake is unknown";
    untrained.left_out = {
        "shake, flicker and drift (unknown without noise frames or a trained model)"};
  }
  for (const FeatureVector& features : points.features)
    untrained.points.push_back({.own_u_px = features[Feature::kUMcm]});
  return untrained;
}

void add_noise_frames(const NoiseFrameScatter& shown, std::span<const ElementPoints> elements,
                      const PointFeatures& points, Vec2 part_px, Repeatability& known) {
  RowErrors errors = row_errors(shown.rows.sd_grey, elements, points);
  known.rows = std::move(errors.rows);
  for (std::size_t i = 0; i < known.points.size(); ++i) {
    double& u_px = known.points[i].own_u_px;
    u_px =
        std::max(errors.own_shares[i] * u_px, shown.own_ratio * points.features[i][Feature::kUMcm]);
  }
  const std::vector<FrameMode> modes = modes_of(shown.frame_errors, shown.drift, part_px);
  known.modes.insert(known.modes.end(), modes.begin(), modes.end());
  known.moves_in_noise_frames = !modes.empty();
  known.in_noise_frames = shown.observed;
  if (!shown.description.empty()) known.model.description += "; " + shown.description;
  if (!known.model.version) known.left_out.push_back(shown.left_out);
}

}  // namespace

Repeatability predict_repeatability(const MeasurementContext& context, const Setup& setup,
                                    std::span<const ElementPoints> elements,
                                    const PointFeatures& points, Vec2 image_centre_px) {
  const auto from_centre_px = [&](RayIndex index) {
    return elements[index.element].position_px(index.ray) - image_centre_px;
  };
  Vec2 part_px;
  for (const RayIndex index : points.used)
    part_px += from_centre_px(index) / static_cast<double>(points.used.size());
  Repeatability known = by_model(context, setup, points, part_px);
  if (context.scatter) add_noise_frames(*context.scatter, elements, points, part_px, known);

  std::vector<double> variances(points.used.size());
  for (const std::vector<RowShift>& row : known.rows) {
    for (const auto& [used, shift_px] : row) variances[used] += square(shift_px);
  }
  for (std::size_t i = 0; i < variances.size(); ++i) {
    const auto [element, ray] = points.used[i];
    for (const FrameMode& mode : known.modes) {
      const Vec2 shift_px =
          mode.at(from_centre_px(points.used[i]), elements[element].to_bright(ray));
      variances[i] += square(dot(elements[element].rays[ray].direction, shift_px));
    }
    known.points[i].u_px = std::sqrt(square(known.points[i].own_u_px) + variances[i]);
  }
  return known;
}

}  // namespace sigmaray
