// `kb activate` and `kb remove`.
#include <fmt/format.h>

#include <algorithm>

#include "cli/commands/kb.h"
#include "cli/framework/command.h"
#include "core/error.h"
#include "core/text.h"

namespace sigmaray {
namespace {

// Empty for no model.
std::optional<int> version_to_activate(const KbOptions& options) {
  const std::initializer_list<bool> ways{options.model.has_value(), options.model_word.has_value(),
                                         options.no_model};
  if (std::ranges::count(ways, true) != 1) {
    throw SettingsError("name one model to activate with --model N, or give --none");
  }
  std::optional<int> version = options.model;
  if (options.model_word && *options.model_word != "none") {
    parse_value(Words(&*options.model_word, 1), version);
  }
  return version;
}

}  // namespace

KbAnswer kb_activate(const KbOptions& options) {
  const std::optional<int> version = version_to_activate(options);
  Store store(options.kb, Store::Access::kWrite);
  const TypeSummary type = chosen_type(store, options.selection);
  store.activate(type.name, version);
  KbAnswer answer{.text = model_in_use(type.name, version)};
  answer.json.set("type", type.name).set("active_model", version);
  answer.json.set("previous_model", type.active_version());
  return answer;
}

KbAnswer kb_remove(const KbOptions& options) {
  const Selection& selection = options.selection;
  if (!selection.type && !selection.session && !options.model) {
    throw SettingsError(
        "name what to remove: --session N, --model N, or --type NAME for all of it");
  }
  Store store(options.kb, Store::Access::kWrite);
  const std::string name = chosen_type(store, selection).name;
  const TypeSummary type = chosen_type(store, {.type = name});
  std::optional<int> active = type.active_version();
  std::vector<std::int64_t> sessions;
  std::vector<int> models;
  KbAnswer answer;
  if (selection.session) {
    store.remove_session(*selection.session);
    sessions.push_back(*selection.session);
    answer.text = fmt::format("Removed session {}. Models trained on it stay as they are.\n",
                              *selection.session);
  } else if (options.model) {
    store.remove_model(name, *options.model);
    models.push_back(*options.model);
    answer.text = fmt::format("Removed model {}{}.\n", *options.model,
                              active == options.model ? ", which was active" : "");
    if (active == options.model) active.reset();
  } else {
    store.remove_type(name);
    for (const SessionSummary& session : type.sessions) sessions.push_back(session.id);
    for (const ModelSummary& model : type.models) models.push_back(model.version);
    answer.text = fmt::format("Removed type {} (sessions: {}, models: {}).\n", in_quotes(name),
                              sessions.size(), models.size());
    active.reset();
  }
  answer.text += model_in_use(name, active);
  answer.json.set("type", name).set("removed_sessions", sessions).set("removed_models", models);
  answer.json.set("active_model", active).set("previous_model", type.active_version());
  return answer;
}

}  // namespace sigmaray
