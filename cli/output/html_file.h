// The --html option of a command that makes one report.
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "cli/framework/command.h"
#include "cli/output/result_files.h"
#include "core/files.h"

namespace sigmaray {

class HtmlFile {
 public:
  void add_option(Command& command) { add_html_option(command, file_); }
  bool wanted() const { return file_.has_value(); }

  // Throws SettingsError if it cannot be made, or would replace an input or another output.
  void check(const std::vector<std::filesystem::path>& inputs,
             const std::vector<std::optional<std::filesystem::path>>& other_outputs = {}) const {
    if (!file_) return;
    std::vector<std::filesystem::path> others;
    for (const auto& other : other_outputs) {
      if (other) others.push_back(*other);
    }
    check_result_files({{"--html", *file_}}, inputs, others);
  }

  void write(std::string_view report) const { write_file_atomically(file_.value(), report); }

 private:
  std::optional<std::filesystem::path> file_;
};

}  // namespace sigmaray
