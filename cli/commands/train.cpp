#include "knowledgebase/training/train.h"

#include <fmt/format.h>

#include "cli/commands/commands.h"
#include "cli/framework/console.h"
#include "report/studies/training_text.h"

namespace sigmaray {
namespace {

struct TrainOptions {
  std::filesystem::path kb;
  std::string type;
  std::string kind;
  bool json = false;
};

int run_training(const TrainOptions& options) {
  Store store(options.kb, Store::Access::kWrite);
  Training training = train(store, options.type, options.kind);
  training.model = store.add_model(training.model);
  print_output(options.json ? to_json(training).dump() + "\n" : format_table(training));
  for (const auto& [id, reason] : training.passed_over) {
    print_message(fmt::format("session {} was passed over: {}", id, reason));
  }
  print_diagnostics(training.diagnostics);
  return kExitDone;
}

}  // namespace

Command train_command() {
  Command command("train", "Compare models on a type's sessions, and activate the best");
  auto& options = command.runs<TrainOptions>(run_training);
  command.option("--kb", "FILE", options.kb, "The knowledge base that 'record' filled").required();
  command.option("--type", "NAME", options.type, "The measurement type, as in the plan").required();
  command.option("--kind", "NAME", options.kind,
                 "Take anchored, grey-noise or published, though another is better");
  command.flag("--json", options.json, "Print one JSON object in place of the table");
  command.footer = "Example: sigmaray train --kb shop.db --type 10x-backlight";
  return command;
}

}  // namespace sigmaray
