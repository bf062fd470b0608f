#include "acquisition/image_file.h"
#include "budget/evaluation.h"
#include "budget/report.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/html_file.h"
#include "cli/output_files.h"
#include "core/error.h"
#include "core/files.h"

namespace sigmaray {
namespace {

constexpr int kMostThreads = 256;

struct BudgetOptions {
  std::filesystem::path file;
  std::optional<std::filesystem::path> chart;
  HtmlFile html;
  int threads = 0;
  bool json = false;
};

int run_budget(const BudgetOptions& options) {
  if (options.threads < 0 || options.threads > kMostThreads) {
    throw SettingsError("--threads must be from 0 to {}, not {}", kMostThreads, options.threads);
  }
  if (options.chart) {
    if (!has_png_extension(*options.chart)) {
      throw SettingsError("--chart: {} must be a .png file", options.chart->string());
    }
    check_outputs("--chart", {*options.chart}, {options.file});
  }
  options.html.check({options.file}, {options.chart});
  const Budget budget = load_budget(options.file);
  const BudgetResult result = evaluate_budget(budget, options.threads);
  print_output(options.json ? budget_json(budget, result).dump() + "\n"
                            : budget_text(budget, result));
  if (options.html.wanted()) options.html.write(budget_html(budget, result));
  if (options.chart) {
    const Raster chart = draw_pareto_chart(budget, result);
    write_file_atomically(*options.chart, encode_rgb_png(chart.width, chart.height, chart.rgb));
  }
  return kExitDone;
}

}  // namespace

Command budget_command() {
  Command command("budget",
                  "Evaluate a model equation's uncertainty by the GUM and by Monte Carlo");
  command.footer = "Example: sigmaray budget examples/budgets/caliper.toml --chart pareto.png";
  auto& options = command.make<BudgetOptions>();
  command.positional("FILE", options.file, "The budget: a TOML file").required();
  command.option("--chart", "FILE", options.chart, "Draw the Pareto chart: a .png file");
  options.html.add_option(command);
  command.option("--threads", "N", options.threads, "Threads to use; default: one a core");
  command.flag("--json", options.json, "Print one JSON object in place of the text");
  command.action = [&options] { return run_budget(options); };
  return command;
}

}  // namespace sigmaray
