// The knowledge base on disk: one SQLite file of sessions and models.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "knowledgebase/model.h"
#include "knowledgebase/session.h"

namespace sigmaray {

class Database;

struct SessionSummary {
  std::int64_t id = 0;  // counts from 1 and is never used twice
  Setup setup;
  std::string date;  // when it was stored: UTC, ISO 8601
  int frames = 0;
  int rays = 0;
};

// Each write is one durable transaction, and other processes may use the file meanwhile. A missing,
// foreign, damaged or newer file is left untouched and refused with a SettingsError; a full disk or
// a lasting lock is a DataError. For one thread at a time.
class Store {
 public:
  enum class Access {
    kRead,    // never creates the file or changes what it holds
    kWrite,   // the file must exist
    kCreate,  // as kWrite, but a missing or empty file becomes a knowledge base
  };

  Store(const std::filesystem::path& path, Access access);
  ~Store();
  Store(Store&& other) noexcept;
  Store& operator=(Store&& other) noexcept;

  // The file's, for messages.
  const std::string& name() const;

  // Returns the new session's id. Throws DataError for a session that contradicts itself.
  std::int64_t add_session(const Session& session);
  // Of all measurement types, oldest first.
  std::vector<SessionSummary> sessions() const;
  // Features come back rounded to 32-bit floats.
  Session load_session(std::int64_t id) const;

  // Stores the model as its type's next version and activates it. Returns it with version and date.
  Model add_model(const Model& model);
  // Empty where the type has no model. The caller compares the model's Setup with its own.
  std::optional<Model> active_model(const std::string& type) const;

 private:
  std::unique_ptr<Database> database_;
};

}  // namespace sigmaray
