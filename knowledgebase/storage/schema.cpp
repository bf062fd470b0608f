#include "knowledgebase/storage/schema.h"

#include <cstdint>
#include <string>
#include <utility>

#include "core/error.h"

namespace sigmaray {
namespace {

constexpr std::int64_t kApplicationId = 0x53675279;  // "SgRy"
constexpr std::int64_t kFormatVersion = 1;

// model_sessions.session is no foreign key, as a model outlives the sessions it came from.
constexpr const char* kTables = R"sql(
CREATE TABLE sessions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  type TEXT NOT NULL, criterion TEXT NOT NULL, feature_version INTEGER NOT NULL,
  bits INTEGER NOT NULL, date TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  plan TEXT NOT NULL, feature_names TEXT NOT NULL,
  width INTEGER NOT NULL, height INTEGER NOT NULL, white INTEGER NOT NULL, quantum INTEGER NOT NULL,
  noise_correlation_x REAL NOT NULL, noise_correlation_y REAL NOT NULL);
CREATE TABLE settings (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (session, name)) WITHOUT ROWID;
CREATE TABLE noise_knots (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  value REAL NOT NULL, variance REAL NOT NULL, PRIMARY KEY (session, position)) WITHOUT ROWID;
CREATE TABLE elements (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  name TEXT NOT NULL, kind TEXT NOT NULL, PRIMARY KEY (session, position)) WITHOUT ROWID;
CREATE TABLE rays (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  element INTEGER NOT NULL, index_in_element INTEGER NOT NULL, x REAL NOT NULL, y REAL NOT NULL,
  dx REAL NOT NULL, dy REAL NOT NULL, bright_side INTEGER NOT NULL,
  PRIMARY KEY (session, position)) WITHOUT ROWID;
CREATE TABLE shared_pixels (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  first_ray INTEGER NOT NULL, second_ray INTEGER NOT NULL, correlation REAL NOT NULL,
  PRIMARY KEY (session, position)) WITHOUT ROWID;
CREATE TABLE frames (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  name TEXT NOT NULL, fingerprint INTEGER NOT NULL, checksum INTEGER NOT NULL,
  observations BLOB NOT NULL, PRIMARY KEY (session, position));
CREATE TABLE models (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  type TEXT NOT NULL, criterion TEXT NOT NULL, feature_version INTEGER NOT NULL,
  bits INTEGER NOT NULL, date TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  version INTEGER NOT NULL, kind TEXT NOT NULL, checksum INTEGER NOT NULL, UNIQUE (type, version));
CREATE TABLE model_parameters (
  model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
  name TEXT NOT NULL, value REAL NOT NULL, PRIMARY KEY (model, name)) WITHOUT ROWID;
CREATE TABLE model_sessions (
  model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
  session INTEGER NOT NULL, PRIMARY KEY (model, session)) WITHOUT ROWID;
CREATE TABLE types (
  name TEXT PRIMARY KEY, last_version INTEGER NOT NULL,
  active_model INTEGER REFERENCES models ON DELETE SET NULL) WITHOUT ROWID;
)sql";

void check_identity(const Database& database, std::int64_t application_id, std::int64_t version) {
  if (application_id != kApplicationId) {
    throw SettingsError("{}: is another program's database, not a knowledge base", database.name());
  }
  if (version > kFormatVersion) {
    throw SettingsError("{}: has format {}, from a newer Sigmaray; this one reads format {}",
                        database.name(), version, kFormatVersion);
  }
  if (version < 1) database.refuse_as_damaged("it has no format version");
}

// Comes before any SQL, for which SQLite would play back or create a foreign file's journal.
void check_header(const Database& database) {
  constexpr int kHeaderBytes = 100;
  constexpr std::size_t kVersionAt = 60;
  constexpr std::size_t kApplicationIdAt = 68;
  const std::string header = database.first_bytes(kHeaderBytes);
  if (header.empty()) return;
  if (!header.starts_with("SQLite format 3")) {
    throw SettingsError("{}: is not a knowledge base: it is no SQLite file", database.name());
  }
  if (header.size() < kHeaderBytes) database.refuse_as_damaged("it is cut short");
  const auto big_endian = [&](std::size_t at) {
    std::int64_t value = 0;
    for (const char byte : header.substr(at, 4))
      value = value * 256 + static_cast<std::uint8_t>(byte);
    return value;
  };
  check_identity(database, big_endian(kApplicationIdAt), big_endian(kVersionAt));
}

bool is_blank(const Database& database) {
  return database.number("SELECT count(*) FROM sqlite_master") == 0;
}

void create_tables(const Database& database) {
  Transaction transaction(database, Transaction::Mode::kWrite);
  if (!is_blank(database)) return;  // another process was quicker
  database.execute(kTables);
  database.execute(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}",
                               kApplicationId, kFormatVersion)
                       .c_str());
  transaction.commit();
}

}  // namespace

void check_pages(const Database& database) {
  const Transaction transaction(database, Transaction::Mode::kRead);
  Statement row = database.prepare("PRAGMA quick_check(1)");
  if (row.next() && row.bytes(0) != "ok") database.refuse_as_damaged("its pages do not add up");
  // SQLite fills up a last page that was cut short with zeros.
  if (database.size() <
      database.number("PRAGMA page_count") * database.number("PRAGMA page_size")) {
    database.refuse_as_damaged("it is cut short");
  }
}

Database blank_in_memory(std::string name) {
  Database database = Database::in_memory(std::move(name));
  create_tables(database);
  return database;
}

// The rollback journal stays, as a write-ahead log fails in read-only folders and on network
// drives.
void open_schema(const Database& database, Store::Access access) {
  check_header(database);
  database.execute(
      "PRAGMA trusted_schema = OFF; PRAGMA foreign_keys = ON; PRAGMA synchronous = EXTRA");
  if (access == Store::Access::kRead) database.execute("PRAGMA query_only = ON");
  if (is_blank(database)) {
    if (access != Store::Access::kCreate) {
      throw SettingsError("{}: is empty; `sigmaray record` stores the first session",
                          database.name());
    }
    create_tables(database);
  }
  check_identity(database, database.number("PRAGMA application_id"),
                 database.number("PRAGMA user_version"));
  // Writing into a damaged file spreads the damage.
  if (access != Store::Access::kRead) check_pages(database);
}

Setup read_setup(const Database& database, const Statement& row) {
  const std::string name = row.bytes(1);
  for (const Criterion criterion : {Criterion::kDynamicThreshold, Criterion::kProfileFit}) {
    if (name_of(criterion) == name)
      return {row.bytes(0), criterion, row.integer(2), row.integer(3)};
  }
  throw SettingsError("{}: uses the edge criterion '{}', which this Sigmaray does not know",
                      database.name(), name);
}

std::int64_t last_version(const Database& database, const std::string& type) {
  return database.number("SELECT last_version FROM types WHERE name = ?", type);
}

void use_up_versions(const Database& database, const std::string& type, std::int64_t last) {
  database
      .prepare(
          "INSERT INTO types (name, last_version) VALUES (?1, ?2) "
          "ON CONFLICT (name) DO UPDATE SET last_version = max(last_version, ?2)")
      .run(type, last);
}

}  // namespace sigmaray
