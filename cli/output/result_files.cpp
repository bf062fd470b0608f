#include "cli/output/result_files.h"

#include <unistd.h>

#include <map>

#include "cli/framework/console.h"
#include "cli/output/output_files.h"
#include "core/error.h"
#include "core/files.h"
#include "exchange/writers.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;

// The same for all the names of a file, which need not exist yet.
fs::path place_of(fs::path file) {
  constexpr int kMaxLinks = 40;
  std::error_code error;
  for (int i = 0; i < kMaxLinks && fs::is_symlink(file, error); ++i)
    file = file.parent_path() / fs::read_symlink(file, error);
  const fs::path place = fs::weakly_canonical(fs::absolute(file, error), error);
  return error ? file : place;
}

// A long batch must not end in finding that its results have nowhere to go.
void check_writable(std::string_view option, const fs::path& place) {
  if (access(place.parent_path().c_str(), W_OK) == 0) return;
  throw SettingsError("{}: cannot write in the folder {}", option, place.parent_path().string());
}

using Writers = std::map<fs::path, std::string>;  // the option that writes each place

// Enters the option as the file's only writer.
void claim(const std::string& option, const fs::path& path, const std::vector<fs::path>& inputs,
           Writers& writers) {
  if (path.empty()) throw SettingsError("{}: the file's name is empty", option);
  check_outputs(option, {path}, inputs);
  const auto [entry, is_new] = writers.emplace(place_of(path), option);
  if (!is_new) {
    throw SettingsError("{}: {} is also written by {}", option, path.string(), entry->second);
  }
  if (std::error_code ignored; !fs::is_other(path, ignored)) check_writable(option, entry->first);
}

}  // namespace

void add_html_option(Command& command, std::optional<fs::path>& file) {
  command.option("--html", "FILE", file, "Write a self-contained report for printing");
}

void add_result_file_options(Command& command, ResultFileOptions& options) {
  add_html_option(command, options.html);
  command.option("--csv", "FILE", options.csv, "Write the results as a table for spreadsheets");
  command.flag("--semicolon", options.semicolon, "Use semicolons and decimal commas in --csv");
  command.option("--qif", "FILE", options.qif, "Write the results as QIF 3.0");
  command.option("--dfq", "FILE", options.dfq, "Write the results in the Q-DAS format");
  command.option("--part-number", "TEXT", options.part_number,
                 "For --qif and --dfq, in place of the plan's type");
}

ResultFiles::ResultFiles(const ResultFileOptions& options, const Plan& plan,
                         const ReportOrigin& origin, const std::vector<fs::path>& inputs,
                         const std::vector<fs::path>& other_outputs, const PixelMapping* mapping) {
  if (options.semicolon && !options.csv) throw SettingsError("--semicolon needs --csv FILE");
  const CsvStyle style = options.semicolon ? CsvStyle::kSemicolon : CsvStyle::kComma;
  if (options.csv) files_.push_back({"--csv", *options.csv, make_csv_writer(plan, style)});
  const std::string part = options.part_number.value_or(plan.type);
  if (part.empty()) throw SettingsError("--part-number: must not be empty");
  if (options.qif) files_.push_back({"--qif", *options.qif, make_qif_writer(plan, mapping, part)});
  if (options.dfq) files_.push_back({"--dfq", *options.dfq, make_dfq_writer(plan, part)});
  if (options.html) {
    auto report = std::make_unique<MeasurementReport>(plan, origin);
    report_ = report.get();
    files_.push_back({"--html", *options.html, std::move(report)});
  }
  if (files_.empty()) return;
  Writers writers;
  for (const fs::path& other : other_outputs) writers.emplace(place_of(other), "another option");
  for (const File& file : files_) claim(file.option, file.path, inputs, writers);
}

void check_html_file(const fs::path& file, const std::vector<fs::path>& inputs,
                     const std::vector<std::optional<fs::path>>& other_outputs) {
  Writers writers;
  for (const auto& other : other_outputs) {
    if (other) writers.emplace(place_of(*other), "another option");
  }
  claim("--html", file, inputs, writers);
}

void ResultFiles::add(const Result& result) {
  has_results_ = true;
  for (File& file : files_) file.writer->add(result);
}

bool ResultFiles::write() {
  bool written = true;
  for (File& file : files_) {
    try {
      if (!has_results_) throw DataError("{}: not written: there is no result", file.path.string());
      write_file_atomically(file.path, file.writer->finish());
    } catch (const DataError& error) {
      print_message(error.what());
      written = false;
    }
  }
  return written;
}

}  // namespace sigmaray
