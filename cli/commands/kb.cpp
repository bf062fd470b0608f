#include "cli/commands/kb.h"

#include <utility>

#include "cli/commands/commands.h"
#include "cli/framework/console.h"
#include "core/error.h"
#include "core/text.h"

namespace sigmaray {
namespace {

void add_type(Command& command, KbOptions& options) {
  command.option("--type", "NAME", options.selection.type, "The measurement type, as in the plan");
}

void add_session(Command& command, KbOptions& options) {
  command.option("--session", "N", options.selection.session, "A session, by its number");
}

void add_model(Command& command, KbOptions& options) {
  command.option("--model,--version", "N", options.model, "A model of the type, by its version");
}

void add_item(Command& command, KbOptions& options) {
  add_type(command, options);
  add_session(command, options);
  add_model(command, options);
}

void add_import(Command& command, KbOptions& options) {
  command.positional("FILE", options.files, "Exports or other knowledge bases").required();
}

void add_export(Command& command, KbOptions& options) {
  command.option("--out", "FILE", options.files, "Where to write; NAME.csv gives a table of rays");
  command.positional("FILE", options.files, "The same as --out");
  add_type(command, options);
  add_session(command, options);
  command.flag("--semicolon", options.semicolon, "CSV with semicolons and decimal commas");
  command.flag("--force", options.force, "Replace an existing knowledge base or export");
}

void add_activate(Command& command, KbOptions& options) {
  add_type(command, options);
  add_model(command, options);
  command.positional("N", options.model_word, "The same as --model, or 'none'");
  command.flag("--none", options.no_model, "Measure without a model");
}

Command subcommand(std::string name, std::string summary, void (*declare)(Command&, KbOptions&),
                   KbAnswer (*run)(const KbOptions&)) {
  Command command(std::move(name), std::move(summary));
  auto& options = command.runs<KbOptions>([run](const KbOptions& given) {
    if (given.model && given.selection.session) {
      throw SettingsError("give either --model or --session, not both");
    }
    const KbAnswer answer = run(given);
    print_output(given.json ? answer.json.dump() + "\n" : answer.text);
    return kExitDone;
  });
  command.option("--kb", "FILE", options.kb, "The knowledge base").required();
  declare(command, options);
  command.flag("--json", options.json, "Print one JSON object in place of the text");
  return command;
}

}  // namespace

TypeSummary chosen_type(const Store& store, const Selection& selection) {
  const std::vector<TypeSummary> types = store.contents(selection);
  if (types.empty()) throw SettingsError("{}: holds no sessions or models", store.name());
  if (types.size() > 1) {
    throw SettingsError("{}: has {} types, so --type is needed; `sigmaray kb list` names them",
                        store.name(), types.size());
  }
  return types.front();
}

std::string model_in_use(const std::string& type, std::optional<int> version) {
  if (version)
    return fmt::format("Type {} is measured with model {}.\n", in_quotes(type), *version);
  return fmt::format(
      "Type {} has no active model: its results rest on the grey-noise term alone.\n",
      in_quotes(type));
}

Command kb_command() {
  Command command("kb", "Look into a knowledge base, and manage its sessions and models");
  command.subcommands = {
      subcommand("list", "List the types with their sessions and models", add_type, kb_list),
      subcommand("show", "Describe a model, a session or the file", add_item, kb_show),
      subcommand("import", "Add the sessions and models of other files", add_import, kb_import),
      subcommand("export", "Write everything, a type or a session to a file", add_export,
                 kb_export),
      subcommand("remove", "Remove a session, a model or a whole type", add_item, kb_remove),
      subcommand("activate", "Choose the model that measurements use", add_activate, kb_activate)};
  command.footer = "Example: sigmaray kb activate --kb shop.db --type 10x-backlight --model 2";
  return command;
}

}  // namespace sigmaray
