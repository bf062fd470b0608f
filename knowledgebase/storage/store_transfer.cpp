// Export and import: both copy rows, as they are stored, from one knowledge base to another.
#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "knowledgebase/storage/database.h"
#include "knowledgebase/storage/encoding.h"
#include "knowledgebase/storage/schema.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {
namespace {

using Numbers = std::map<std::int64_t, std::int64_t>;  // from the source's to the target's
using Identities = std::map<std::int64_t, std::string>;

// The first column is the key that a copy changes.
struct Table {
  const char* select;
  const char* insert;
};

constexpr std::array<Table, 7> kSessionTables{{
    {"SELECT * FROM sessions WHERE id = ?",
     "INSERT INTO sessions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)"},
    {"SELECT * FROM settings WHERE session = ?", "INSERT INTO settings VALUES (?, ?, ?)"},
    {"SELECT * FROM noise_knots WHERE session = ?", "INSERT INTO noise_knots VALUES (?, ?, ?, ?)"},
    {"SELECT * FROM elements WHERE session = ?", "INSERT INTO elements VALUES (?, ?, ?, ?)"},
    {"SELECT * FROM rays WHERE session = ?", "INSERT INTO rays VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"},
    {"SELECT * FROM shared_pixels WHERE session = ?",
     "INSERT INTO shared_pixels VALUES (?, ?, ?, ?, ?)"},
    {"SELECT * FROM frames WHERE session = ?", "INSERT INTO frames VALUES (?, ?, ?, ?, ?, ?)"},
}};

// What makes a session or a model of a type the same one under any number, in one or more rows.
constexpr const char* kSessionIdentities =
    "SELECT id, printf('%s %d %d %s %d %d %s', criterion, feature_version, bits, date, "
    "fingerprint, checksum, quote(plan)) FROM sessions JOIN frames ON session = id "
    "WHERE type = ? ORDER BY id, position";
constexpr const char* kModelIdentities =
    "SELECT version, printf('%s %d %d %s %d %s', criterion, feature_version, bits, date, "
    "checksum, kind) FROM models WHERE type = ?";

Identities identities(const Database& database, const char* sql, const std::string& type) {
  Identities found;
  Statement row = database.prepare(sql);
  for (row.bind(type); row.next();) {
    std::string& identity = found[row.integer64(0)];
    identity = std::to_string(checksum(identity + row.bytes(1)));
  }
  return found;
}

std::int64_t last_session(const Database& database) {
  return database.number("SELECT seq FROM sqlite_sequence WHERE name = 'sessions'");
}

void use_up_sessions(const Database& database, std::int64_t last) {
  if (last <= last_session(database)) return;
  database.execute("DELETE FROM sqlite_sequence WHERE name = 'sessions'");
  database.prepare("INSERT INTO sqlite_sequence VALUES ('sessions', ?)").run(last);
}

// A number is kept if the target has never used it or a higher one; so the order is kept too.
class Transfer {
 public:
  Transfer(const Database& source, const Database& target) : source_(source), target_(target) {}

  ImportReport copy(const std::vector<TypeSummary>& types) {
    copy_sessions(types);
    for (const TypeSummary& type : types) copy_models(type);
    return report_;
  }

  // Keeps the target from using the numbers of what the source has removed.
  void copy_counters() const {
    use_up_sessions(target_, last_session(source_));
    Statement row = source_.prepare("SELECT name, last_version FROM types");
    while (row.next()) use_up_versions(target_, row.bytes(0), row.integer64(1));
  }

 private:
  // What both files hold, paired one to one, as a file may hold the same thing twice.
  Numbers shared(const char* sql, const std::string& type) const {
    Identities unpaired = identities(target_, sql, type);
    const Identities wanted = identities(source_, sql, type);
    Numbers pairs;
    for (const bool same_number : {true, false}) {
      for (const auto& each : wanted) {
        const auto twin = std::ranges::find_if(unpaired, [&](const auto& other) {
          return same_number ? other == each : other.second == each.second;
        });
        if (twin != unpaired.end() && pairs.emplace(each.first, twin->first).second) {
          unpaired.erase(twin);
        }
      }
    }
    return pairs;
  }

  void copy_sessions(const std::vector<TypeSummary>& types) {
    std::map<std::int64_t, std::string> type_of;
    std::set<std::int64_t> ids;  // with those of removed sessions that a new model names
    for (const TypeSummary& type : types) {
      sessions_.merge(shared(kSessionIdentities, type.name));
      for (const SessionSummary& session : type.sessions) {
        type_of[session.id] = type.name;
        ids.insert(session.id);
      }
      const Numbers known = shared(kModelIdentities, type.name);
      for (const ModelSummary& model : type.models) {
        if (!known.contains(model.version))
          ids.insert(model.sessions.begin(), model.sessions.end());
      }
    }
    for (const std::int64_t id : ids) {
      const auto [entry, added] = sessions_.emplace(id, std::max(id, last_session(target_) + 1));
      const std::int64_t new_id = entry->second;
      use_up_sessions(target_, new_id);
      if (!type_of.contains(id)) continue;
      if (added) copy_session(id, new_id);
      report_.sessions.push_back({type_of[id], id, new_id, added});
    }
  }

  void copy_session(std::int64_t id, std::int64_t new_id) const {
    for (const Table& table : kSessionTables) {
      Statement row = source_.prepare(table.select);
      Statement insert = target_.prepare(table.insert);
      for (row.bind(id); row.next();) insert.run_with(new_id, row);
    }
  }

  void copy_models(const TypeSummary& type) {
    const bool had_models = !identities(target_, kModelIdentities, type.name).empty();
    Numbers versions = shared(kModelIdentities, type.name);
    for (const ModelSummary& model : type.models) {
      const auto [entry, added] = versions.emplace(
          model.version,
          std::max<std::int64_t>(model.version, last_version(target_, type.name) + 1));
      report_.models.push_back({type.name, model.version, entry->second, added, model.active});
      if (!added) continue;
      const std::int64_t id = copy_model(model, entry->second);
      if (model.active && !had_models) {
        target_.prepare("UPDATE types SET active_model = ? WHERE name = ?").run(id, type.name);
      }
    }
    if (!type.models.empty()) use_up_versions(target_, type.name, last_version(source_, type.name));
  }

  std::int64_t copy_model(const ModelSummary& model, std::int64_t version) const {
    use_up_versions(target_, model.setup.type, version);
    Statement head = source_.prepare(
        "SELECT id, type, criterion, feature_version, bits, date, kind, checksum FROM models "
        "WHERE type = ? AND version = ?");
    head.bind(model.setup.type, model.version).next();
    target_
        .prepare(
            "INSERT INTO models (version, type, criterion, feature_version, bits, date, kind, "
            "checksum) VALUES (?, ?, ?, ?, ?, ?, ?, ?)")
        .run_with(version, head);
    const std::int64_t id = target_.last_id();
    Statement row = source_.prepare("SELECT * FROM model_parameters WHERE model = ?");
    Statement insert = target_.prepare("INSERT INTO model_parameters VALUES (?, ?, ?)");
    for (row.bind(head.integer64(0)); row.next();) insert.run_with(id, row);
    insert = target_.prepare("INSERT INTO model_sessions VALUES (?, ?)");
    for (const std::int64_t session : model.sessions) insert.run(id, sessions_.at(session));
    return id;
  }

  const Database& source_;
  const Database& target_;
  Numbers sessions_;
  ImportReport report_;
};

}  // namespace

std::string Store::exported(const Selection& selection) const {
  const Transaction reading(database_, Transaction::Mode::kRead);
  verify(selection);
  const Database target = blank_in_memory("the export of " + name());
  Transaction writing(target, Transaction::Mode::kWrite);
  Transfer transfer(database_, target);
  transfer.copy(contents(selection));
  if (!selection.type && !selection.session) transfer.copy_counters();
  writing.commit();
  return target.image();
}

std::vector<ImportReport> Store::import(std::span<const Store> sources) {
  std::vector<ImportReport> reports;
  Transaction writing(database_, Transaction::Mode::kWrite);
  for (const Store& source : sources) {
    const Transaction reading(source.database_, Transaction::Mode::kRead);
    Transfer transfer(source.database_, database_);
    reports.push_back(transfer.copy(source.contents()));
    transfer.copy_counters();
  }
  writing.commit();
  return reports;
}

}  // namespace sigmaray
