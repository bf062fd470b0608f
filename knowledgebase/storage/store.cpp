// Opening the store, and its models. Its sessions are in store_sessions.cpp.
#include "knowledgebase/storage/store.h"

#include <algorithm>
#include <utility>

#include "core/error.h"
#include "core/text.h"
#include "knowledgebase/storage/database.h"
#include "knowledgebase/storage/encoding.h"
#include "knowledgebase/storage/schema.h"

namespace sigmaray {
namespace {

Parameters read_parameters(const Database& database, std::int64_t id) {
  Parameters parameters;
  Statement row = database.prepare("SELECT name, value FROM model_parameters WHERE model = ?");
  for (row.bind(id); row.next();) parameters[row.bytes(0)] = row.real(1);
  return parameters;
}

std::int64_t model_id(const Database& database, const std::string& type, int version) {
  Statement row = database.prepare("SELECT id FROM models WHERE type = ? AND version = ?");
  if (!row.bind(type, version).next()) {
    throw SettingsError("{}: type {} has no model {}", database.name(), in_quotes(type), version);
  }
  return row.integer64(0);
}

Model read_model(const Database& database, std::int64_t id) {
  Statement row = database.prepare(
      "SELECT type, criterion, feature_version, bits, version, kind, date, checksum "
      "FROM models WHERE id = ?");
  if (!row.bind(id).next()) database.refuse_as_damaged("the active model is missing");
  Model model{.setup = read_setup(database, row),
              .version = row.integer(4),
              .kind = row.bytes(5),
              .date = row.bytes(6)};
  const std::string title = fmt::format("model {} of type '{}'", model.version, model.setup.type);
  Parameters parameters = read_parameters(database, id);
  if (checksum(parameters) != row.integer64(7)) database.refuse_as_damaged(title + " has changed");
  if (std::ranges::count(kModelKinds, model.kind) == 0 ||
      !set_parameters(std::move(parameters), model)) {
    throw SettingsError("{}: {} (kind '{}') is from another Sigmaray; train again, or update",
                        database.name(), title, model.kind);
  }
  Statement session =
      database.prepare("SELECT session FROM model_sessions WHERE model = ? ORDER BY session");
  for (session.bind(id); session.next();) model.sessions.push_back(session.integer64(0));
  return model;
}

}  // namespace

Store::Store(const std::filesystem::path& path, Access access)
    : database_(path, access == Access::kCreate) {
  open_schema(database_, access);
}

Model Store::add_model(const Model& model) {
  const Setup& setup = model.setup;
  const Parameters parameters = parameters_of(model);
  Transaction transaction(database_, Transaction::Mode::kWrite);
  const std::int64_t version = last_version(database_, setup.type) + 1;
  use_up_versions(database_, setup.type, version);
  database_
      .prepare(
          "INSERT INTO models (type, criterion, feature_version, bits, version, kind, checksum) "
          "VALUES (?, ?, ?, ?, ?, ?, ?)")
      .run(setup.type, name_of(setup.criterion), setup.feature_version, setup.bits, version,
           model.kind, checksum(parameters));
  const std::int64_t id = database_.last_id();
  Statement parameter = database_.prepare("INSERT INTO model_parameters VALUES (?, ?, ?)");
  for (const auto& [name, value] : parameters) parameter.run(id, name, value);
  Statement session = database_.prepare("INSERT INTO model_sessions VALUES (?, ?)");
  for (const std::int64_t session_id : model.sessions) session.run(id, session_id);
  database_.prepare("UPDATE types SET active_model = ? WHERE name = ?").run(id, setup.type);
  Model stored = read_model(database_, id);  // what cannot be read back is not kept
  transaction.commit();
  return stored;
}

std::optional<Model> Store::active_model(const std::string& type) const {
  const Transaction transaction(database_, Transaction::Mode::kRead);
  Statement row = database_.prepare(
      "SELECT active_model FROM types WHERE name = ? AND active_model IS NOT NULL");
  if (!row.bind(type).next()) return std::nullopt;
  return read_model(database_, row.integer64(0));
}

Model Store::load_model(const std::string& type, int version) const {
  const Transaction transaction(database_, Transaction::Mode::kRead);
  return read_model(database_, model_id(database_, type, version));
}

void Store::activate(const std::string& type, std::optional<int> version) {
  Transaction transaction(database_, Transaction::Mode::kWrite);
  if (version) {
    const std::int64_t id = model_id(database_, type, *version);
    read_model(database_, id);  // what cannot be read is not activated
    database_.prepare("UPDATE types SET active_model = ? WHERE name = ?").run(id, type);
  } else {
    database_.prepare("UPDATE types SET active_model = NULL WHERE name = ?").run(type);
  }
  transaction.commit();
}

void Store::remove_model(const std::string& type, int version) {
  Transaction transaction(database_, Transaction::Mode::kWrite);
  database_.prepare("DELETE FROM models WHERE id = ?").run(model_id(database_, type, version));
  transaction.commit();
}

}  // namespace sigmaray
