// The knowledge base's tables, and telling our files from others.
#pragma once

#include "knowledgebase/session.h"
#include "knowledgebase/storage/database.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {

// Readies a newly opened database for `access`, or refuses it untouched with a SettingsError.
void open_schema(const Database& database, Store::Access access);

// Reads the whole file, and refuses it if its structure is damaged.
void check_pages(const Database& database);

// A knowledge base that holds nothing yet.
Database blank_in_memory(std::string name);

// From a row whose first columns are type, criterion, feature_version and bits.
Setup read_setup(const Database& database, const Statement& row);

// The counter is kept apart from the models, so that a removed model's version is not used again.
std::int64_t last_version(const Database& database, const std::string& type);
void use_up_versions(const Database& database, const std::string& type, std::int64_t last);

}  // namespace sigmaray
