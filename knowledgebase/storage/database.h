// A thin layer over SQLite that frees what it takes and turns error codes into our errors. SQL is
// always a literal; values are bound.
#pragma once

#include <concepts>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

struct sqlite3;
struct sqlite3_file;
struct sqlite3_stmt;

namespace sigmaray {

class Statement;

class Database {
 public:
  // Touches nothing yet, but for making a missing file if `create`. A write-protected file opens
  // for reading.
  Database(const std::filesystem::path& path, bool create);
  // A blank database in memory; `name` is for messages.
  static Database in_memory(std::string name);

  const std::string& name() const { return name_; }

  // The start of the file, read without a lock or journal; shorter if the file is.
  std::string first_bytes(int count) const;

  std::int64_t size() const;  // of the file, in bytes
  // The bytes of the whole database as a file.
  std::string image() const;

  // Runs statements that take no values.
  void execute(const char* sql) const;
  Statement prepare(const char* sql) const;
  // The first column of the first row, or 0 without a row.
  std::int64_t number(const char* sql, const auto&... values) const;
  std::int64_t last_id() const;
  bool in_transaction() const;
  void roll_back() const noexcept;

  // Throws the error that an SQLite result code stands for, if any.
  void check(int code) const;
  [[noreturn]] void refuse_as_damaged(std::string_view cause) const;

 private:
  explicit Database(std::string name);
  void open(const std::string& file, bool create);
  sqlite3_file* descriptor() const;

  std::string name_;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
};

struct SqlBlob {
  std::string_view bytes;
};

class Statement {
 public:
  Statement(const Database& database, sqlite3_stmt* handle);

  // Starts afresh with a copy of these values for the parameters.
  template <typename... Values>
  Statement& bind(const Values&... values) {
    reset();
    [[maybe_unused]] int index = 0;
    (bind_one(++index, values), ...);
    return *this;
  }

  // For a statement that gives no rows.
  template <typename... Values>
  void run(const Values&... values) {
    bind(values...).next();
  }

  // As run(), with the columns of `row`, but `key` in place of the first.
  void run_with(std::int64_t key, const Statement& row);

  // Moves to the next row; false after the last.
  bool next();

  int integer(int column) const { return static_cast<int>(integer64(column)); }
  std::int64_t integer64(int column) const;
  double real(int column) const;
  std::string bytes(int column) const;  // of text or a blob

 private:
  void reset();
  void bind_one(int index, std::integral auto value) {
    bind_integer(index, static_cast<std::int64_t>(value));
  }
  void bind_integer(int index, std::int64_t value);
  void bind_one(int index, double value);
  void bind_one(int index, std::string_view text);
  void bind_one(int index, SqlBlob blob);

  const Database* database_;
  std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> handle_;
};

std::int64_t Database::number(const char* sql, const auto&... values) const {
  Statement row = prepare(sql);
  return row.bind(values...).next() ? row.integer64(0) : 0;
}

// Rolls back unless committed. Everything read inside it is of one moment. One that reads may
// lie inside another.
class Transaction {
 public:
  enum class Mode { kRead, kWrite };

  Transaction(const Database& database, Mode mode);
  ~Transaction();
  Transaction(const Transaction&) = delete;
  Transaction& operator=(const Transaction&) = delete;

  void commit();

 private:
  const Database* database_;
  bool open_;
};

}  // namespace sigmaray
