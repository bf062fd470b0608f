// Listing, checking and removing what the store holds.
#include <fmt/format.h>

#include <map>
#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "knowledgebase/storage/database.h"
#include "knowledgebase/storage/schema.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {
namespace {

std::vector<ModelSummary> read_models(const Database& database) {
  std::vector<ModelSummary> models;
  Statement row = database.prepare(
      "SELECT type, criterion, feature_version, bits, version, kind, date, id, "
      "id IN (SELECT active_model FROM types) FROM models ORDER BY version");
  Statement session =
      database.prepare("SELECT session FROM model_sessions WHERE model = ? ORDER BY session");
  while (row.next()) {
    ModelSummary model{.setup = read_setup(database, row),
                       .version = row.integer(4),
                       .kind = row.bytes(5),
                       .date = row.bytes(6),
                       .active = row.integer(8) != 0};
    for (session.bind(row.integer64(7)); session.next();) {
      model.sessions.push_back(session.integer64(0));
    }
    models.push_back(std::move(model));
  }
  return models;
}

}  // namespace

std::optional<int> TypeSummary::active_version() const {
  for (const ModelSummary& model : models) {
    if (model.active) return model.version;
  }
  return std::nullopt;
}

std::vector<TypeSummary> Store::contents(const Selection& selection) const {
  const Transaction transaction(database_, Transaction::Mode::kRead);
  std::map<std::string, TypeSummary> types;
  for (const SessionSummary& session : sessions()) {
    if (selection.session.value_or(session.id) != session.id) continue;
    types[session.setup.type].sessions.push_back(session);
  }
  if (!selection.session) {
    for (const ModelSummary& model : read_models(database_)) {
      types[model.setup.type].models.push_back(model);
    }
  } else if (types.empty()) {
    throw SettingsError("{}: has no session {}", name(), *selection.session);
  }

  std::vector<TypeSummary> selected;
  std::vector<std::string> names;
  for (auto& [type, summary] : types) {
    names.push_back(in_quotes(type));
    summary.name = type;
    if (selection.type.value_or(type) == type) selected.push_back(std::move(summary));
  }
  if (!selection.type || !selected.empty()) return selected;
  if (selection.session) {
    throw SettingsError("{}: session {} is of type {}, not {}", name(), *selection.session,
                        names.front(), in_quotes(*selection.type));
  }
  if (names.empty()) names.emplace_back("none");
  throw SettingsError("{}: has no type {}; it has {}", name(), in_quotes(*selection.type),
                      fmt::join(names, ", "));
}

void Store::verify(const Selection& selection) const {
  const Transaction transaction(database_, Transaction::Mode::kRead);
  check_pages(database_);
  for (const TypeSummary& type : contents(selection)) {
    for (const SessionSummary& session : type.sessions) load_session(session.id);
    for (const ModelSummary& model : type.models) load_model(type.name, model.version);
  }
}

void Store::remove_session(std::int64_t id) {
  Transaction transaction(database_, Transaction::Mode::kWrite);
  database_.prepare("DELETE FROM sessions WHERE id = ?").run(id);
  transaction.commit();
}

// The type's row stays, as it counts the versions.
void Store::remove_type(const std::string& type) {
  Transaction transaction(database_, Transaction::Mode::kWrite);
  database_.prepare("DELETE FROM sessions WHERE type = ?").run(type);
  database_.prepare("DELETE FROM models WHERE type = ?").run(type);
  transaction.commit();
}

}  // namespace sigmaray
