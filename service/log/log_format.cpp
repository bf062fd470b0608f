#include "service/log/log_format.h"

#include <fmt/chrono.h>

#include <cmath>

#include "core/formats/json.h"
#include "core/version.h"
#include "knowledgebase/storage/scatter_encoding.h"

namespace sigmaray {
namespace {

Json levels_json(Levels levels) {
  return Json::object({{"white", levels.white}, {"quantum", levels.quantum}});
}

Json knot_json(const NoiseKnot& knot) { return Json::array({knot.value, knot.variance}); }

Json noise_json(const CameraNoise& noise) {
  return Json::object({{"knots", Json::array_of(noise.curve.knots, knot_json)},
                       {"correlation_x", noise.curve.correlation_x},
                       {"correlation_y", noise.curve.correlation_y},
                       {"levels", levels_json(noise.levels)},
                       {"source", name_of(noise.source)},
                       {"description", noise.description},
                       {"texture", noise.texture},
                       {"floor", Json::array_of(noise.floor.knots, knot_json)}});
}

Json parameters_json(const Parameters& parameters) {
  Json json = Json::object();
  for (const auto& [name, value] : parameters) {
    json.set(name, std::isfinite(value) ? Json(value) : Json(fmt::format("{}", value)));
  }
  return json;
}

Json scatter_json(const NoiseFrameScatter& scatter) {
  Parameters parameters;
  add_scatter(scatter.frame_errors, scatter.drift, scatter.observed, parameters);
  return Json::object({{"row_sd_grey", scatter.rows.sd_grey},
                       {"row_share", scatter.rows.share},
                       {"own_ratio", scatter.own_ratio},
                       {"description", scatter.description},
                       {"left_out", scatter.left_out},
                       {"parameters", parameters_json(parameters)}});
}

Json model_json(const Model& model) {
  return Json::object({{"type", model.setup.type},
                       {"criterion", name_of(model.setup.criterion)},
                       {"feature_version", model.setup.feature_version},
                       {"bits", model.setup.bits},
                       {"version", model.version},
                       {"kind", model.kind},
                       {"date", model.date},
                       {"sessions", model.sessions},
                       {"parameters", parameters_json(parameters_of(model))}});
}

}  // namespace

std::string name_for_content(std::string_view bytes) {
  return fmt::format("{:016x}", static_cast<std::uint64_t>(checksum(bytes)));
}

std::string format_setup(const Inspector& inspector) {
  const auto& [given_noise, model, calibration, kb, scatter] = inspector.context();
  Json json = Json::object({{"version", software_version()},
                            {"draws", kDrawsRevision},
                            {"plan", inspector.plan().text}});
  if (calibration) {
    json.set("calibration", Json::object({{"name", calibration->name},
                                          {"text", format_calibration(*calibration)}}));
  }
  if (!kb.empty()) json.set("kb", kb);
  if (const auto noise = inspector.context().known_noise()) json.set("noise", noise_json(*noise));
  if (scatter) json.set("scatter", scatter_json(*scatter));
  if (model) json.set("model", model_json(*model));
  return json.dump() + "\n";
}

std::string format_entry(std::chrono::system_clock::time_point time, const std::string& setup,
                         const std::vector<InputImage>& inputs,
                         const std::vector<std::string>& images, std::string_view result_json) {
  Json list = Json::array();
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const InputImage& input = inputs[i];
    Json json = Json::object(
        {{"name", input.name}, {"temperature_c", input.temperature_c}, {"trials", input.trials}});
    json.set("stage", input.stage);
    if (!input.camera_settings().empty()) json.set("camera", input.camera_settings());
    if (const auto& shape = input.tags.pixel_shape) {
      json.set("pixel_shape",
               Json::object({{"aspect", shape->aspect}, {"width_um", shape->width_um}}));
    }
    if (!images.empty())
      json.set("image", images[i]).set("levels", levels_json(input.image.levels));
    list.push(input.diagnostics.empty() ? std::move(json)
                                        : with_diagnostics(std::move(json), input.diagnostics));
  }
  return fmt::format(R"({}{},"time":"{:%FT%T}.{:03}Z","setup":"{}","shots":{},"result":{}}})",
                     kLogEntryStart, kLogFormat,
                     fmt::gmtime(std::chrono::system_clock::to_time_t(time)),
                     time.time_since_epoch() / std::chrono::milliseconds(1) % 1000, setup,
                     list.dump(), result_json) +
         "\n";
}

}  // namespace sigmaray
