#include "report/studies/training_text.h"

#include <fmt/format.h>

#include <array>
#include <map>

#include "knowledgebase/storage/encoding.h"
#include "report/text/phrases.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

std::string_view status_of(const RegressionColumn& column) {
  constexpr std::array kUses{"used", "constant", "weak", "collinear", "too few rays"};
  return kUses.at(static_cast<std::size_t>(column.use));
}

Json pair_json(const ScatterPair& pair) {
  return Json::array({pair.predicted_px, pair.observed_px});
}

std::string percent(double share) { return fmt::format("{:.1f} %", 100 * share); }

std::string describe(const FrameErrors& errors) {
  if (errors.modes().empty()) return "nothing";
  return fmt::format(
      "shake {:.2g} by {:.2g} px and {:.0f} µrad, breathing {:.0f} ppm, flicker {:.2g} px",
      errors.shake_x_px, errors.shake_y_px, 1e6 * errors.rotation_rad, 1e6 * errors.magnification,
      errors.to_bright_px);
}

// Features that are left out take a few lines in all, by their reason.
std::string regression_table(const Regression& regression) {
  TextTable used({{"published regression"}, {"correlation", kRight}, {"coefficient", kRight}});
  std::map<std::string_view, std::vector<std::string>> left_out;
  for (std::size_t i = 0; const RegressionColumn& column : regression.columns) {
    const std::string name(kFeatureNames[i++]);
    const std::string r = column.correlation ? fmt::format("{:+.3f}", *column.correlation) : "";
    if (column.use == ColumnUse::kUsed) {
      used.add_row({name, r, fmt::format("{:+.4e}", column.coefficient)});
    } else {
      left_out[status_of(column)].push_back(r.empty() ? name : fmt::format("{}({})", name, r));
    }
  }
  used.add_row({"intercept", "", fmt::format("{:+.4e}", regression.intercept)});
  TextTable rest;
  rest.add_row({"R²", fmt::format("{:.4f} on the rays it was fitted to", regression.r_squared)});
  for (const auto& [reason, names] : left_out)
    rest.add_row({fmt::format("left out, {}", reason), joined(names, ", ")});
  return used.str() + rest.str();
}

}  // namespace

Json to_json(const Training& training) {
  Json features = Json::array();
  for (std::size_t i = 0; const RegressionColumn& column : training.published.columns) {
    features.push(Json::object(
        {{"name", kFeatureNames[i++]},
         {"correlation", column.correlation},
         {"coefficient", column.use == ColumnUse::kUsed ? Json(column.coefficient) : Json()},
         {"status", status_of(column)}}));
  }
  Json passed_over = Json::array();
  for (const auto& [id, reason] : training.passed_over) {
    passed_over.push(Json::object({{"session", id}, {"reason", reason}}));
  }
  Json candidates = Json::array();
  for (const Validation& candidate : training.candidates) {
    candidates.push(Json::object({{"kind", candidate.kind},
                                  {"point_miss", candidate.point_miss},
                                  {"element_miss", candidate.element_miss},
                                  {"score", candidate.score},
                                  {"points_px", Json::array_of(candidate.points, pair_json)},
                                  {"chosen", candidate.kind == training.model.kind}}));
  }
  const Model& model = training.model;
  return with_diagnostics(Json::object({{"format", 1},
                                        {"type", model.setup.type},
                                        {"version", model.version},
                                        {"kind", model.kind},
                                        {"date", model.date},
                                        {"criterion", name_of(model.setup.criterion)},
                                        {"bits", model.setup.bits},
                                        {"feature_version", model.setup.feature_version},
                                        {"sessions", model.sessions},
                                        {"passed_over", passed_over},
                                        {"rays", training.rays},
                                        {"candidates", candidates},
                                        {"parameters", parameters_of(model)},
                                        {"r_squared", training.published.r_squared},
                                        {"intercept_px", training.published.intercept},
                                        {"features", features}}),
                          training.diagnostics);
}

std::string format_table(const Training& training) {
  const Model& model = training.model;
  TextTable candidates({{"on held-out sessions"},
                        {"miss a point", kRight},
                        {"miss an element", kRight},
                        {"score", kRight},
                        {""}});
  for (const Validation& each : training.candidates) {
    candidates.add_row({std::string(each.kind), percent(each.point_miss),
                        percent(each.element_miss), fmt::format("{:.3f}", each.score),
                        each.kind == model.kind ? "chosen" : ""});
  }

  TextTable summary;
  summary.add_row({"type", fmt::format("{} ({}, {} bits)", model.setup.type,
                                       name_of(model.setup.criterion), model.setup.bits)});
  summary.add_row({"model", fmt::format("version {} ({}), now active", model.version, model.kind)});
  summary.add_row({"sessions", fmt::format("{}, with {} rays", fmt::join(model.sessions, ", "),
                                           training.rays)});
  summary.add_row({"its own error", percent(model.error) + " of u_repeat"});
  summary.add_row({"common to a frame", describe(model.frame_errors)});
  if (!model.drift.modes().empty()) summary.add_row({"slowly, as drift", describe(model.drift)});
  return candidates.str() + "\n" + summary.str() + "\n" + regression_table(training.published);
}

}  // namespace sigmaray
