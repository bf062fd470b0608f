// What the subcommands of `kb` share.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/formats/json.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {

struct KbOptions {
  std::filesystem::path kb;
  Selection selection;
  std::optional<int> model;
  std::optional<std::string> model_word;  // activate's positional: a version or "none"
  bool no_model = false;
  std::vector<std::filesystem::path> files;  // to import, or the one to export to
  bool semicolon = false;
  bool force = false;
  bool json = false;
};

// A subcommand's answer in both forms.
struct KbAnswer {
  Json json = Json::object({{"format", 1}});
  std::string text;
};

KbAnswer kb_list(const KbOptions& options);
KbAnswer kb_show(const KbOptions& options);
KbAnswer kb_import(const KbOptions& options);
KbAnswer kb_export(const KbOptions& options);
KbAnswer kb_remove(const KbOptions& options);
KbAnswer kb_activate(const KbOptions& options);

// The selected type, or the file's only one. Throws SettingsError otherwise.
TypeSummary chosen_type(const Store& store, const Selection& selection);

// A line that says what measurements of the type use.
std::string model_in_use(const std::string& type, std::optional<int> version);

}  // namespace sigmaray
