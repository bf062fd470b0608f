// `kb export` and `kb import`.
#include <fstream>
#include <set>

#include "cli/commands/kb.h"
#include "cli/output/output_files.h"
#include "core/error.h"
#include "core/files.h"
#include "knowledgebase/scatter/ray_table.h"
#include "report/text/printable.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

Json add_rows(TextTable& table, const std::string& what, const std::vector<Imported>& items) {
  Json list = Json::array();
  for (const Imported& item : items) {
    std::string outcome = item.added ? "added" : "already here";
    if (item.to != item.from) {
      outcome += fmt::format(", {} {}", item.added ? "renumbered to" : "as", item.to);
    }
    if (item.was_active) outcome += "; active in that file";
    table.add_row({item.type, fmt::format("{} {}", what, item.from), outcome});
    list.push(Json::object(
        {{"type", item.type}, {"from", item.from}, {"to", item.to}, {"added", item.added}}));
  }
  return list;
}

// Before the target is opened, so that a bad file does not even create it.
std::vector<Store> verified_sources(const KbOptions& options) {
  std::vector<Store> sources;
  for (const fs::path& file : options.files) {
    std::error_code ignored;
    if (fs::equivalent(file, options.kb, ignored)) {
      throw SettingsError("{}: is the knowledge base itself", file.string());
    }
    sources.emplace_back(file, Store::Access::kRead).verify();
  }
  return sources;
}

// By SQLite's signature, so that a damaged or newer knowledge base counts, as does an unreadable
// file.
bool may_be_database(const fs::path& file) {
  constexpr std::string_view kSignature = "SQLite format 3";
  if (!fs::is_regular_file(file)) return false;
  std::ifstream stream(file, std::ios::binary);
  std::string start(kSignature.size(), ' ');
  stream.read(start.data(), std::ssize(start));
  return !stream.is_open() || start == kSignature;
}

}  // namespace

KbAnswer kb_export(const KbOptions& options) {
  if (options.files.size() != 1) throw SettingsError("name one file to write with --out FILE");
  const fs::path& out = options.files.front();
  const bool csv = has_extension(out, ".csv");
  if (options.semicolon && !csv) throw SettingsError("--semicolon: needs a file named NAME.csv");
  check_outputs("--out", {out}, {options.kb});
  if (fs::exists(out.string() + "-journal")) {  // it would be played back into the export
    throw SettingsError("--out: {} is a database with an unfinished write", out.string());
  }
  if (!options.force && may_be_database(out)) {
    throw SettingsError("--out: {} exists and may be a knowledge base; --force replaces it",
                        out.string());
  }
  const Store store(options.kb, Store::Access::kRead);
  std::size_t sessions = 0;
  std::size_t models = 0;
  for (const TypeSummary& type : store.contents(options.selection)) {
    sessions += type.sessions.size();
    models += csv ? 0 : type.models.size();
  }
  const CsvStyle style = options.semicolon ? CsvStyle::kSemicolon : CsvStyle::kComma;
  write_file_atomically(
      out, csv ? ray_table(store, options.selection, style) : store.exported(options.selection));
  KbAnswer answer{.text = fmt::format("Wrote {} (sessions: {}, models: {}).\n",
                                      printable(out.string()), sessions, models)};
  answer.json.set("out", out.string()).set("sessions", sessions).set("models", models);
  return answer;
}

KbAnswer kb_import(const KbOptions& options) {
  const std::vector<Store> sources = verified_sources(options);
  Store store(options.kb, Store::Access::kCreate);
  KbAnswer answer;
  Json files = Json::array();
  std::set<std::string> with_models;
  for (std::size_t i = 0; const ImportReport& report : store.import(sources)) {
    const std::string& file = sources[i++].name();
    TextTable table({{"type"}, {"item"}, {"outcome"}});
    files.push(Json::object({{"file", file},
                             {"sessions", add_rows(table, "session", report.sessions)},
                             {"models", add_rows(table, "model", report.models)}}));
    answer.text += fmt::format("From {}:\n{}", printable(file), table.str(2));
    for (const Imported& model : report.models) with_models.insert(model.type);
  }
  Json types = Json::array();
  for (const TypeSummary& type : store.contents()) {
    if (!with_models.contains(type.name)) continue;
    answer.text += model_in_use(type.name, type.active_version());
    types.push(Json::object({{"type", type.name}, {"active_model", type.active_version()}}));
  }
  answer.json.set("files", files).set("types", types);
  return answer;
}

}  // namespace sigmaray
