#include "budget/evaluation.h"
#include "budget/report.h"
#include "cli/commands/commands.h"
#include "cli/framework/console.h"
#include "cli/output/output_files.h"
#include "cli/output/result_files.h"
#include "core/files.h"

namespace sigmaray {
namespace {

struct BudgetOptions {
  std::filesystem::path file;
  std::optional<std::filesystem::path> chart;
  std::optional<std::filesystem::path> html;
  int threads = 0;
  bool json = false;
};

int run_budget(const BudgetOptions& options) {
  if (options.chart) check_picture("--chart", *options.chart, {options.file});
  if (options.html) check_html_file(*options.html, {options.file}, {options.chart});
  const Budget budget = load_budget(options.file);
  const BudgetResult result = evaluate_budget(budget, options.threads);
  print_output(options.json ? budget_json(budget, result).dump() + "\n"
                            : budget_text(budget, result));
  if (options.html) write_file_atomically(*options.html, budget_html(budget, result));
  if (options.chart) write_picture(*options.chart, draw_pareto_chart(budget, result));
  return kExitDone;
}

}  // namespace

Command budget_command() {
  Command command("budget",
                  "Evaluate a model equation's uncertainty by the GUM and by Monte Carlo");
  command.footer = "Example: sigmaray budget examples/budgets/caliper.toml --chart pareto.png";
  auto& options = command.runs<BudgetOptions>(run_budget);
  command.positional("FILE", options.file, "The budget: a TOML file").required();
  command.option("--chart", "FILE", options.chart, "Draw the Pareto chart: a .png file");
  add_html_option(command, options.html);
  add_threads_option(command, options.threads);
  command.flag("--json", options.json, "Print one JSON object in place of the text");
  return command;
}

}  // namespace sigmaray
