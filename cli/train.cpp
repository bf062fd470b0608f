#include "knowledgebase/train.h"

#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "core/json.h"
#include "report/text_table.h"

namespace sigmaray {
namespace {

struct TrainOptions {
  std::filesystem::path kb;
  std::string type;
  bool json = false;
};

std::string_view status_of(const RegressionColumn& column) {
  switch (column.use) {
    case ColumnUse::kUsed:
      return "used";
    case ColumnUse::kConstant:
      return "constant";
    case ColumnUse::kWeak:
      return "weak";
    case ColumnUse::kCollinear:
      return "collinear";
    case ColumnUse::kTooFewRows:
      break;
  }
  return "too few rays";
}

Json as_json(const Training& training) {
  Json features = Json::array();
  for (std::size_t i = 0; const RegressionColumn& column : training.features) {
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
  const Model& model = training.model;
  return Json::object({{"format", 1},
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
                       {"r_squared", model.r_squared},
                       {"intercept_px", model.intercept_px},
                       {"features", features},
                       {"warnings", training.warnings}});
}

std::string as_text(const Training& training) {
  const Model& model = training.model;
  constexpr auto kRight = TextTable::Align::kRight;
  TextTable features({{"feature"}, {"correlation", kRight}, {"coefficient", kRight}, {"status"}});
  for (std::size_t i = 0; const RegressionColumn& column : training.features) {
    features.add_row(
        {std::string(kFeatureNames[i++]),
         column.correlation ? fmt::format("{:+.3f}", *column.correlation) : "",
         column.use == ColumnUse::kUsed ? fmt::format("{:+.4e}", column.coefficient) : "",
         std::string(status_of(column))});
  }
  features.add_row({"intercept", "", fmt::format("{:+.4e}", model.intercept_px), "used"});

  TextTable summary({{""}, {""}});
  summary.add_row({"type", fmt::format("{} ({}, {} bits)", model.setup.type,
                                       name_of(model.setup.criterion), model.setup.bits)});
  summary.add_row({"model", fmt::format("version {} ({} regression, in px), now active",
                                        model.version, model.kind)});
  summary.add_row({"sessions", fmt::format("{}", fmt::join(model.sessions, ", "))});
  summary.add_row({"R²", fmt::format("{:.4f} on the {} rays it was trained on", model.r_squared,
                                     training.rays)});
  return features.str() + "\n" + summary.str();
}

int run_training(const TrainOptions& options) {
  Store store(options.kb, Store::Access::kWrite);
  const Training training = train(store, options.type);
  print_output(options.json ? as_json(training).dump() + "\n" : as_text(training));
  for (const auto& [id, reason] : training.passed_over) {
    print_message(fmt::format("session {} was passed over: {}", id, reason));
  }
  for (const std::string& warning : training.warnings) print_message("warning: " + warning);
  return kExitDone;
}

}  // namespace

Command train_command() {
  Command command("train", "Fit a model to the recorded sessions of a type, and activate it");
  auto& options = command.make<TrainOptions>();
  command.option("--kb", "FILE", options.kb, "The knowledge base that 'record' filled").required();
  command.option("--type", "NAME", options.type, "The measurement type, as in the plan").required();
  command.flag("--json", options.json, "Print one JSON object in place of the table");
  command.footer = "Example: sigmaray train --kb shop.db --type 10x-backlight";
  command.action = [&options] { return run_training(options); };
  return command;
}

}  // namespace sigmaray
