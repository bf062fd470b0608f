// The files that hold all the results of one call of measure or points.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/framework/command.h"
#include "report/measurement/html_report.h"

namespace sigmaray {

class PixelMapping;

struct ResultFileOptions {
  std::optional<std::filesystem::path> csv;
  bool semicolon = false;
  std::optional<std::filesystem::path> qif;
  std::optional<std::filesystem::path> dfq;
  std::optional<std::string> part_number;
  std::optional<std::filesystem::path> html;
};

void add_result_file_options(Command& command, ResultFileOptions& options);
void add_html_option(Command& command, std::optional<std::filesystem::path>& file);

// For a command that makes only the report. Throws SettingsError as ResultFiles does.
void check_html_file(const std::filesystem::path& file,
                     const std::vector<std::filesystem::path>& inputs,
                     const std::vector<std::optional<std::filesystem::path>>& other_outputs = {});

class ResultFiles {
 public:
  // Throws SettingsError if a file cannot be made, or would replace an input, one of
  // `other_outputs` or another of these files. The plan must outlive the object. `mapping` is that
  // of the images, if there are any.
  ResultFiles(const ResultFileOptions& options, const Plan& plan, const ReportOrigin& origin,
              const std::vector<std::filesystem::path>& inputs,
              const std::vector<std::filesystem::path>& other_outputs = {},
              const PixelMapping* mapping = nullptr);

  // In order, also for an image that could not be read.
  void add(const Result& result);

  // Null without --html.
  MeasurementReport* report() const { return report_; }

  // Writes each file atomically, or none if there was no result. Prints why a file could not be
  // written, goes on with the others and returns false.
  [[nodiscard]] bool write();

 private:
  struct File {
    std::string option;
    std::filesystem::path path;
    std::unique_ptr<ResultWriter> writer;
  };

  std::vector<File> files_;
  MeasurementReport* report_ = nullptr;  // is one of the files' writers
  bool has_results_ = false;
};

// For the gravest of the parts' verdicts. `strict` is --require-conforming.
inline int exit_status(Verdict verdict, bool strict) {
  if (verdict == Verdict::kFailed) return kExitIncomplete;
  return strict && verdict > Verdict::kConforming ? kExitNotConforming : kExitDone;
}

}  // namespace sigmaray
