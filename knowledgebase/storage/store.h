// The knowledge base on disk: one SQLite file of sessions and models.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "knowledgebase/model.h"
#include "knowledgebase/session.h"
#include "knowledgebase/storage/database.h"

namespace sigmaray {

struct SessionSummary {
  std::int64_t id = 0;  // counts from 1 and is never used twice
  Setup setup;
  std::string date;  // when it was stored: UTC, ISO 8601
  int frames = 0;
  int rays = 0;
};

struct ModelSummary {
  Setup setup;
  int version = 0;
  std::string kind;
  std::string date;
  std::vector<std::int64_t> sessions;  // those it was trained on, also if removed since
  bool active = false;
};

struct TypeSummary {
  std::string name;
  std::vector<SessionSummary> sessions;
  std::vector<ModelSummary> models;

  std::optional<int> active_version() const;
};

// Everything, one type with its sessions and models, or one session alone.
struct Selection {
  std::optional<std::string> type;
  std::optional<std::int64_t> session;
};

// What became of one session or model of an imported file.
struct Imported {
  std::string type;
  std::int64_t from = 0;  // its number in that file
  std::int64_t to = 0;    // and here
  bool added = false;     // false if it was here already
  bool was_active = false;
};

struct ImportReport {
  std::vector<Imported> sessions;
  std::vector<Imported> models;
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

  // The file's, for messages.
  const std::string& name() const { return database_.name(); }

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
  Model load_model(const std::string& type, int version) const;
  // Without a version, the type has no active model afterwards.
  void activate(const std::string& type, std::optional<int> version);

  // The selected types that have a session or a model, by name. Throws SettingsError if the
  // selection names what is not there.
  std::vector<TypeSummary> contents(const Selection& selection = {}) const;

  // Numbers of removed sessions and models are not used again. Models outlive their sessions, and
  // no other model takes the place of a removed active one.
  void remove_session(std::int64_t id);
  void remove_model(const std::string& type, int version);
  void remove_type(const std::string& type);

  // Reads all that is selected, and refuses the file if any of it is damaged.
  void verify(const Selection& selection = {}) const;
  // The bytes of a knowledge base that holds the selection under the same numbers.
  std::string exported(const Selection& selection) const;
  // Adds what the verified `sources` hold and this file lacks, all or nothing. A source's active
  // model becomes active only for a type that had no models.
  std::vector<ImportReport> import(std::span<const Store> sources);

 private:
  Database database_;
};

}  // namespace sigmaray
