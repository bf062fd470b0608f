#include "knowledgebase/storage/database.h"

#include <sqlite3.h>

#include <algorithm>
#include <system_error>
#include <utility>

#include "core/error.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

constexpr int kBusyTimeoutMs = 30'000;

// SQLite reads a null pointer as NULL, and an empty view may hold one.
const char* data_of(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

void check_path(const fs::path& path, bool create) {
  if (path.empty()) throw SettingsError("the knowledge base's file name is empty");
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (fs::exists(status) && !fs::is_regular_file(status)) {
    throw SettingsError("{}: is a {}, not a knowledge base", path.string(),
                        fs::is_directory(status) ? "folder" : "device or pipe");
  }
  if (status.type() == fs::file_type::not_found && !create) {
    throw SettingsError("{}: no such knowledge base; `sigmaray record` makes one", path.string());
  }
}

}  // namespace

Database::Database(std::string name) : name_(std::move(name)), handle_(nullptr, sqlite3_close_v2) {}

Database::Database(const fs::path& path, bool create) : Database(path.string()) {
  check_path(path, create);
  // An absolute path cannot be taken for ":memory:" or a "file:" address.
  const std::u8string utf8 = fs::absolute(path).u8string();
  open(std::string(utf8.begin(), utf8.end()), create);
}

Database Database::in_memory(std::string name) {
  Database database(std::move(name));
  database.open(":memory:", true);
  return database;
}

void Database::open(const std::string& file, bool create) {
  sqlite3* handle = nullptr;
  const int code = sqlite3_open_v2(
      file.c_str(), &handle, SQLITE_OPEN_READWRITE | (create ? SQLITE_OPEN_CREATE : 0), nullptr);
  handle_.reset(handle);
  check(code);
  sqlite3_extended_result_codes(handle, 1);
  sqlite3_busy_timeout(handle, kBusyTimeoutMs);
}

// Through SQLite's own descriptor: closing a second one would drop this process's POSIX locks.
sqlite3_file* Database::descriptor() const {
  sqlite3_file* file = nullptr;
  check(sqlite3_file_control(handle_.get(), "main", SQLITE_FCNTL_FILE_POINTER, &file));
  return file;
}

std::int64_t Database::size() const {
  sqlite3_file* file = descriptor();
  sqlite3_int64 bytes = 0;
  check(file->pMethods->xFileSize(file, &bytes));
  return bytes;
}

std::string Database::first_bytes(int count) const {
  sqlite3_file* file = descriptor();
  // SQLite gives a file of one byte the size 0, so only reading tells it from an empty one.
  char first = 0;
  if (file->pMethods->xRead(file, &first, 1, 0) == SQLITE_IOERR_SHORT_READ) return {};
  const auto length = static_cast<int>(std::clamp<std::int64_t>(size(), 1, count));
  std::string bytes(static_cast<std::size_t>(length), '\0');
  check(file->pMethods->xRead(file, bytes.data(), length, 0));
  return bytes;
}

std::string Database::image() const {
  sqlite3_int64 size = 0;
  const std::unique_ptr<void, void (*)(void*)> bytes(
      sqlite3_serialize(handle_.get(), "main", &size, 0), sqlite3_free);
  if (!bytes) throw DataError("{}: would be larger than 2 GiB or the free memory", name_);
  return {static_cast<const char*>(bytes.get()), static_cast<std::size_t>(size)};
}

void Database::execute(const char* sql) const {
  check(sqlite3_exec(handle_.get(), sql, nullptr, nullptr, nullptr));
}

Statement Database::prepare(const char* sql) const {
  sqlite3_stmt* statement = nullptr;
  check(sqlite3_prepare_v2(handle_.get(), sql, -1, &statement, nullptr));
  return {*this, statement};
}

std::int64_t Database::last_id() const { return sqlite3_last_insert_rowid(handle_.get()); }

bool Database::in_transaction() const { return sqlite3_get_autocommit(handle_.get()) == 0; }

// Fails where SQLite has already rolled back, or leaves a journal that the next reader plays back.
void Database::roll_back() const noexcept {
  sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
}

void Database::check(int code) const {
  if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE) return;
  if (code == SQLITE_READONLY_ROLLBACK) {
    throw SettingsError(
        "{}: a write was interrupted; open it once with write permission to undo it", name_);
  }
  const std::string cause = sqlite3_errmsg(handle_.get());
  const int system_error = sqlite3_system_errno(handle_.get());
  const std::string system_cause =
      system_error == 0 ? cause : std::generic_category().message(system_error);
  switch (code & 0xff) {
    case SQLITE_ERROR:  // our SQL is fixed, so a table or column is missing
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
      refuse_as_damaged(cause);
    case SQLITE_CANTOPEN:
      throw SettingsError("{}: cannot be opened: {}", name_, system_cause);
    case SQLITE_READONLY:
      throw SettingsError("{}: cannot be written: the file or its folder is read-only", name_);
    case SQLITE_BUSY:
      throw DataError("{}: another program has kept it locked for {} s", name_,
                      kBusyTimeoutMs / 1000);
    case SQLITE_FULL:
      throw DataError("{}: the disk is full; what was stored before is kept", name_);
    case SQLITE_IOERR:
      throw DataError("{}: reading or writing failed: {}", name_, system_cause);
    default:
      throw DataError("{}: {}", name_, cause);
  }
}

void Database::refuse_as_damaged(std::string_view cause) const {
  throw SettingsError("{}: the knowledge base is damaged ({}); restore it from a copy", name_,
                      cause);
}

Statement::Statement(const Database& database, sqlite3_stmt* handle)
    : database_(&database), handle_(handle, sqlite3_finalize) {}

void Statement::run_with(std::int64_t key, const Statement& row) {
  bind(key);
  sqlite3_stmt* source = row.handle_.get();
  for (int i = 1; i < sqlite3_column_count(source); ++i) {
    database_->check(sqlite3_bind_value(handle_.get(), i + 1, sqlite3_column_value(source, i)));
  }
  next();
}

bool Statement::next() {
  const int code = sqlite3_step(handle_.get());
  database_->check(code);
  return code == SQLITE_ROW;
}

std::int64_t Statement::integer64(int column) const {
  return sqlite3_column_int64(handle_.get(), column);
}

double Statement::real(int column) const { return sqlite3_column_double(handle_.get(), column); }

std::string Statement::bytes(int column) const {
  const auto* data = static_cast<const char*>(sqlite3_column_blob(handle_.get(), column));
  if (data == nullptr) return {};
  return {data, static_cast<std::size_t>(sqlite3_column_bytes(handle_.get(), column))};
}

void Statement::reset() { sqlite3_reset(handle_.get()); }

void Statement::bind_integer(int index, std::int64_t value) {
  database_->check(sqlite3_bind_int64(handle_.get(), index, value));
}

void Statement::bind_one(int index, double value) {
  database_->check(sqlite3_bind_double(handle_.get(), index, value));
}

void Statement::bind_one(int index, std::string_view text) {
  database_->check(sqlite3_bind_text64(handle_.get(), index, data_of(text), text.size(),
                                       SQLITE_TRANSIENT, SQLITE_UTF8));
}

void Statement::bind_one(int index, SqlBlob blob) {
  database_->check(sqlite3_bind_blob64(handle_.get(), index, data_of(blob.bytes), blob.bytes.size(),
                                       SQLITE_TRANSIENT));
}

// A writer takes its lock at once: SQLite does not wait when a read lock has to be raised.
Transaction::Transaction(const Database& database, Mode mode)
    : database_(&database), open_(mode == Mode::kWrite || !database.in_transaction()) {
  if (open_) database.execute(mode == Mode::kWrite ? "BEGIN IMMEDIATE" : "BEGIN");
}

Transaction::~Transaction() {
  if (open_) database_->roll_back();
}

void Transaction::commit() {
  database_->execute("COMMIT");
  open_ = false;
}

}  // namespace sigmaray
