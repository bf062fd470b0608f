#include "cli/commands/commands.h"
#include "cli/framework/console.h"
#include "cli/output/result_files.h"
#include "core/error.h"
#include "core/files.h"
#include "report/studies/forecast_report.h"

namespace sigmaray {
namespace {

struct PredictOptions {
  std::filesystem::path plan;
  std::optional<std::filesystem::path> calibration;
  Target target;
  std::optional<std::filesystem::path> html;
  bool json = false;
};

// An option's target replaces all of the plan's, except that a length cannot replace an angle.
void set_target(const Target& target, Plan& plan) {
  if (target.expanded && *target.expanded <= 0) throw SettingsError("--target-U must be above 0");
  if (target.ratio && (*target.ratio <= 0 || *target.ratio > 1)) {
    throw SettingsError("--target-ratio must be above 0 and at most 1");
  }
  if (!target.expanded && !target.ratio) return;
  plan.forecast.target = target;
  for (CharacteristicPlan& wanted : plan.characteristics) {
    if (target.ratio || wanted.kind != CharacteristicKind::kAngle) wanted.target = {};
  }
}

int predict(const PredictOptions& options) {
  Plan plan = load_plan(options.plan, PlanUse::kForecast);
  set_target(options.target, plan);
  std::optional<Calibration> calibration;
  if (options.calibration) calibration = load_calibration(*options.calibration);
  const std::filesystem::path calibration_file = options.calibration.value_or("");
  if (options.html) check_html_file(*options.html, {options.plan, calibration_file});
  ThreadPool pool(0);
  Forecast result;
  try {
    result = forecast(plan, calibration, pool);
  } catch (const SettingsError& error) {
    throw SettingsError("{}: {}", options.plan.string(), error.what());
  }
  result.plan = options.plan.string();
  print_output(options.json ? to_json(result).dump() + "\n" : format_forecast(result));
  if (options.html) {
    write_file_atomically(*options.html,
                          format_html(result, calibration_file.string(), {result.plan, plan.text}));
  }
  return result.complete() ? kExitDone : kExitIncomplete;
}

}  // namespace

Command predict_command() {
  Command command("predict", "Give U before any part is measured, and what would reach a target");
  command.footer = "Example: sigmaray predict examples/predict/bore-distance.toml";
  auto& options = command.runs<PredictOptions>(predict);
  command.positional("PLAN", options.plan, "For images, or for a tactile machine").required();
  command.option("--target-U", "U", options.target.expanded, "The largest U, in the plan's unit");
  command.option("--target-ratio", "R", options.target.ratio,
                 "The largest U over the tolerance's width");
  command.option("--calibration", "FILE", options.calibration, "The camera's grid and edge offset");
  add_html_option(command, options.html);
  command.flag("--json", options.json, "Print one line of JSON");
  return command;
}

}  // namespace sigmaray
