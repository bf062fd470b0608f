#include "report/measurement/result_json.h"

#include <utility>

#include "core/version.h"
#include "report/text/phrases.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace {

std::string_view status_of(const std::string& failure) {
  return failure.empty() ? std::string_view("ok") : failure;
}

Json polarity_json(Polarity polarity) {
  if (polarity == Polarity::kAuto) return {};
  return polarity == Polarity::kDarkToLight ? "dark-to-light" : "light-to-dark";
}

Json flaw_json(const Flaw& flaw) {
  Json json = Json::object({{"kind", name_of(flaw.kind)},
                            {"at_px", flaw.at_px},
                            {"length_px", flaw.length_px},
                            {"allowed", flaw.allowed}});
  return flaw.is_gap() ? json : json.set("height_px", std::abs(flaw.height_px));
}

// Adds to what `json` says of the point's ray.
Json point_json(Json json, const PointResult& point, bool given, const JsonOptions& options) {
  json.set("status", name_of(point.status));
  if (point.status == RayStatus::kOutlier) json.set("left_out_at", point.position);
  if (point.status != RayStatus::kOk) return json;
  json.set("x", point.position.x).set("y", point.position.y);
  if (given) return point.u > 0 ? json.set("u", point.u) : json;
  json.set("u", point.u).set("u_mcm", point.u_mcm);
  if (point.weight < 1) json.set("weight", point.weight);
  if (point.clipped) json.set("clipped", true);
  if (point.extrapolated) json.set("extrapolated", true);
  if (options.features) json.set("features", to_json(point.features));
  return json;
}

Json fit_json(ShapeKind kind, const Shape& fit) {
  switch (kind) {
    case ShapeKind::kCircle:
      return Json::object({{"center", fit.centre}, {"radius", fit.radius}});
    case ShapeKind::kLine:
      return Json::object({{"centroid", fit.centre}, {"direction", fit.direction}});
    case ShapeKind::kPoint:
      break;
  }
  return Json::object({{"at", fit.centre}});
}

void add_quality(Json& json, ShapeKind kind, const FitQuality& quality) {
  json.set("residual_sd", quality.residual_sd).set("dof", quality.freedom);
  if (!quality.covariance) return;
  std::vector<std::string> names{"x", "y"};
  if (kind != ShapeKind::kPoint) names.emplace_back(kind == ShapeKind::kLine ? "angle" : "radius");
  const std::array<double, 3> factors{1, 1, kind == ShapeKind::kLine ? degrees(1) : 1};
  std::vector<std::vector<double>> matrix(names.size());
  for (std::size_t a = 0; a < names.size(); ++a) {
    for (std::size_t b = 0; b < names.size(); ++b) {
      matrix[a].push_back(factors[a] * factors[b] * (*quality.covariance)[a][b]);
    }
  }
  json.set("u_from", quality.from_residuals ? "residuals" : "stated");
  json.set("parameters", names).set("covariance", matrix);
}

Json element_json(const ElementResult& element, bool given, const JsonOptions& options) {
  Json json = Json::object({{"name", element.name},
                            {"kind", name_of(element.kind)},
                            {"status", status_of(element.failure)}});
  if (element.ok()) {
    json.set("fit", fit_json(element.kind, element.fit));
  }
  if (element.quality) add_quality(json, element.kind, *element.quality);
  if (element.ok() && element.view) {
    json.set("fit_px", fit_json(element.kind, element.fit_px));
    json.set("polarity", polarity_json(element.polarity)).set("blur_px", element.blur_px);
  }
  Json points = Json::array();
  for (std::size_t ray = 0; ray < element.points.size(); ++ray) {
    points.push(point_json(Json::object({{"ray", ray}}), element.points[ray], given, options));
  }
  json.set("points", std::move(points));
  for (const auto& [key, added] :
       {std::pair{"points_between", &element.between}, {"points_on_peaks", &element.on_peaks}}) {
    if (added->empty()) continue;
    json.set(key, Json::array_of(*added, [&](const PointResult& point) {
               return point_json(Json::object({}), point, given, options);
             }));
  }
  if (!element.flaws.empty()) json.set("flaws", Json::array_of(element.flaws, flaw_json));
  return json;
}

void add_estimate(Json& json, const Estimate& estimate, std::string_view symbol) {
  json.set("value", estimate.value).set("u_repeat", estimate.u_repeat).set("u", estimate.u);
  json.set("U", estimate.expanded).set("k", estimate.k).set("coverage", estimate.coverage);
  json.set("interval", Json::array({estimate.lower, estimate.upper}));
  json.set("text", format_estimate(estimate, symbol));
  json.set("budget", Json::array_of(estimate.budget, term_json));
}

Json characteristic_json(const CharacteristicResult& characteristic, const Result& result) {
  const CharacteristicPlan& plan = characteristic.plan;
  Json json = Json::object({{"name", plan.name},
                            {"kind", name_of(plan.kind)},
                            {"status", status_of(characteristic.failure)}});
  if (!characteristic.ok()) return json;
  if (!method_phrase(plan).empty()) json.set("method", method_name(plan));
  json.set("unit", unit_name(plan.kind, result.unit));
  add_estimate(json, characteristic.estimate, symbol_of(plan.kind, result.unit));
  json.set("dof", characteristic.freedom).set("nominal", plan.nominal);
  if (plan.tolerance) {
    json.set("limits", Json::array({plan.tolerance->lower, plan.tolerance->upper}));
  }
  if (characteristic.decision) {
    json.set("decision", name_of(*characteristic.decision));
    const auto [below, above] = guard_bands(characteristic.estimate, plan.rule);
    json.set("guard_bands", Json::array({below, above}));
  }
  json.set("probability_of_conformity", characteristic.estimate.conformity);
  json.set("capability", characteristic.capability);
  json.set("left_out", all_left_out(characteristic, result));
  if (characteristic.points_left_out > 0) {
    json.set("points_left_out", characteristic.points_left_out);
  }
  return json;
}

}  // namespace

void add_provenance(Json& json, const Result& result) {
  json.set("version", software_version());
  if (!result.from_image) {
    json.set("trials", result.trials).set("seed", result.seed);
    json.set("temperature_c", result.temperature_c).set("left_out", result.left_out);
    return;
  }
  json.set("type", result.type);
  json.set("criterion", name_of(result.criterion)).set("bits", result.bits);
  json.set("trials", result.trials).set("seed", result.seed);
  Json noise = Json::object(
      {{"source", name_of(result.noise.source)}, {"description", result.noise.description}});
  // Zero says that no edge was found whose level the figure could refer to.
  if (result.noise.sd_grey > 0) noise.set("sd_grey", result.noise.sd_grey);
  json.set("noise", std::move(noise));
  json.set("model", Json::object({{"kind", result.model.kind},
                                  {"version", result.model.version},
                                  {"description", result.model.description}}));
  const auto unless_empty = [](const std::string& text) { return text.empty() ? Json() : text; };
  json.set("calibration",
           Json::object({{"file", unless_empty(result.calibration.file)},
                         {"scale", unless_empty(result.calibration.scale)},
                         {"edge_offset", unless_empty(result.calibration.edge_offset)}}));
  if (!result.camera.empty()) json.set("camera", result.camera);
  json.set("temperature_c", result.temperature_c).set("left_out", result.left_out);
}

Json to_json(const FeatureVector& features) {
  Json json = Json::object();
  for (std::size_t i = 0; i < kFeatureCount; ++i) json.set(kFeatureNames[i], features.values[i]);
  return json;
}

Json term_json(const Contribution& term) {
  return Json::object({{"source", term.name()}, {"u", term.u}});
}

Json to_json(const Result& result, const JsonOptions& options) {
  Json json = Json::object(
      {{"format", kResultFormat}, {"image", result.image}, {"verdict", name_of(result.verdict())}});
  if (!result.error.empty()) return json.set("error", result.error);

  json.set("unit", name_of(result.unit)).set("elapsed_ms", result.elapsed_ms);
  json = with_diagnostics(std::move(json), result.diagnostics);
  add_provenance(json, result);
  json.set("shift_px", result.shift_px).set("turn_deg", result.turn_deg);
  if (!result.axes.empty()) json.set("axes", result.axes);
  if (const auto rule = rule_of(result)) {
    json.set("decision_rule",
             Json::object({{"name", name_of(*rule)}, {"description", description_of(*rule)}}));
  }

  json.set("elements", Json::array_of(result.elements, element_json, !result.from_image, options));
  json.set("characteristics", Json::array_of(result.characteristics, characteristic_json, result));
  return json;
}

std::string format_json(const Result& result, const JsonOptions& options) {
  return to_json(result, options).dump();
}

}  // namespace sigmaray
