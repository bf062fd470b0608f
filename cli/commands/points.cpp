#include "cli/commands/commands.h"
#include "cli/framework/console.h"
#include "cli/output/result_files.h"
#include "core/error.h"
#include "core/files.h"
#include "inspection/evaluation/budget_terms.h"
#include "inspection/points/points_file.h"
#include "report/measurement/html_charts.h"
#include "report/measurement/result_json.h"
#include "report/measurement/result_table.h"
#include "report/text/phrases.h"

namespace sigmaray {
namespace {

struct PointsOptions {
  std::filesystem::path plan;
  std::filesystem::path file;
  ResultFileOptions files;
  std::optional<double> temperature_c;
  bool strict = false;
  bool json = false;
};

Result evaluate_file(const Plan& plan, const PointsOptions& options) {
  const std::string name = options.file.string();
  const PointsFile file = parse_points(read_file(options.file, kMaxPointsFileBytes), name, plan);
  if (!file.unused_columns.empty()) {
    print_message(fmt::format("{}: columns not used: {}", name, joined(file.unused_columns, ", ")));
  }
  ThreadPool pool(0);
  Result result = evaluate_given(plan, file.points, {options.temperature_c}, pool);
  result.image = name;
  return result;
}

int points(const PointsOptions& options) {
  const Plan plan = load_plan(options.plan, PlanUse::kPoints);
  if (options.temperature_c) check_temperature(*options.temperature_c);
  ResultFiles files(options.files, plan, {options.plan.string(), plan.text},
                    {options.plan, options.file});
  Result result;
  try {
    result = evaluate_file(plan, options);
  } catch (const DataError& error) {
    result = {.image = options.file.string(), .from_image = false, .error = error.what()};
    print_message(result.error);
  }
  if (options.json) {
    print_output(format_json(result) + "\n");
  } else if (result.error.empty()) {
    print_output(format_table(result));
  }
  files.add(result);
  if (files.report() != nullptr) files.report()->illustrate(html::points_figure(result));
  return files.write() ? exit_status(result.verdict(), options.strict) : kExitIncomplete;
}

}  // namespace

Command points_command() {
  Command command("points", "Give results and uncertainties for points that a CMM has measured");
  command.footer = "Example: sigmaray points examples/points/plan.toml examples/points/flange.csv";
  auto& options = command.runs<PointsOptions>(points);
  command.positional("PLAN", options.plan, "What to evaluate; elements need only name and kind")
      .required();
  command
      .positional("FILE", options.file,
                  "CSV with the columns element, x, y and optionally u, or ux and uy")
      .required();
  add_result_file_options(command, options.files);
  command.option("--temperature", "C", options.temperature_c, "The part's, in place of the plan's");
  command.flag("--require-conforming", options.strict,
               "Exit with status 3 unless every tolerance is surely met");
  command.flag("--json", options.json, "Print one line of JSON");
  return command;
}

}  // namespace sigmaray
