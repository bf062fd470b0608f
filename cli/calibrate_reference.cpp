#include "cli/calibrate_reference.h"

#include <algorithm>

#include "cli/command.h"
#include "cli/console.h"
#include "core/error.h"
#include "core/files.h"
#include "core/text.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxBytes = std::size_t{4} << 20;

struct Row {
  std::size_t line = 0;
  std::vector<std::string> cells{""};
};

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string::npos) return "";
  return text.substr(first, text.find_last_not_of(" \t") + 1 - first);
}

// The first of comma, semicolon and tab outside quotes; a spreadsheet's "sep=;" line works too.
char separator_of(std::string_view text) {
  bool quoted = false;
  for (const char c : text) {
    if (c == '"') quoted = !quoted;
    if (!quoted && (c == ',' || c == ';' || c == '\t')) return c;
  }
  return ',';
}

// Without the empty ones.
std::vector<Row> rows_of(const std::string& text) {
  const char separator = separator_of(text);
  std::vector<Row> rows;
  std::size_t line = 1;
  Row row{line};
  bool quoted = false;
  for (std::size_t i = 0; i <= text.size(); ++i) {
    if (text[i] == '\n') ++line;
    if (i == text.size() || (text[i] == '\n' && !quoted)) {
      for (std::string& cell : row.cells) cell = trimmed(cell);
      while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
      if (!row.cells.empty() && row.cells[0] != "sep=") rows.push_back(std::move(row));
      row = {line};
    } else if (text[i] == separator && !quoted) {
      row.cells.emplace_back();
    } else if (text[i] == '"' && quoted && text[i + 1] == '"') {
      row.cells.back() += text[++i];
    } else if (text[i] == '"' && (quoted || trimmed(row.cells.back()).empty())) {
      quoted = !quoted;
    } else {
      row.cells.back() += text[i];
    }
  }
  return rows;
}

// A spreadsheet turns 0007 into 7.
std::string key_of(std::string name) {
  if (name.find_first_not_of("0123456789") != std::string::npos) return name;
  return name.erase(0, std::min(name.find_first_not_of('0'), name.size() - 1));
}

double size_from(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  double value = 0;
  parse_value({&cell, 1}, value);
  if (value <= 0) throw SettingsError("a size must be above 0, not {}", value);
  return value;
}

// For each column that is used, its characteristic.
std::map<std::size_t, std::size_t> columns_of(const Row& header, const Plan& plan,
                                              const std::vector<std::size_t>& characteristics) {
  std::map<std::size_t, std::size_t> columns;
  std::string missing;
  for (const std::size_t index : characteristics) {
    const std::string& name = plan.characteristics[index].name;
    const auto found = std::find(header.cells.begin() + 1, header.cells.end(), name);
    if (found == header.cells.end()) {
      missing += (missing.empty() ? "" : " or ") + in_quotes(name);
    } else if (std::find(found + 1, header.cells.end(), name) != header.cells.end()) {
      throw SettingsError("two columns are named {}", in_quotes(name));
    } else {
      columns[found - header.cells.begin()] = index;
    }
  }
  if (columns.empty()) {
    throw SettingsError("the first column is the image, and no other is named {}", missing);
  }
  if (!missing.empty()) print_message("the reference has no column " + missing);
  return columns;
}

}  // namespace

ReferenceTable::ReferenceTable(const std::filesystem::path& file, const Plan& plan,
                               const std::vector<std::size_t>& characteristics, double u)
    : name_(file.string()) {
  std::vector<Row> rows;
  try {
    rows = rows_of(decode_text(read_file(file, kMaxBytes), name_));
  } catch (const DataError& error) {
    throw SettingsError("{}", error.what());
  }
  if (rows.empty()) throw SettingsError("{}: is empty", name_);
  std::map<std::size_t, std::size_t> columns;
  for (const Row& row : rows) {
    try {
      if (columns.empty()) {
        columns = columns_of(row, plan, characteristics);
        continue;
      }
      if (row.cells.size() > rows[0].cells.size()) {
        throw SettingsError("has more cells than the heading; decimal commas need semicolons");
      }
      const auto [entry, is_new] = rows_.try_emplace(key_of(row.cells[0]));
      if (!is_new) throw SettingsError("{} has a row already", in_quotes(row.cells[0]));
      for (const auto& [column, characteristic] : columns) {
        if (column >= row.cells.size() || row.cells[column].empty()) continue;
        entry->second.push_back({characteristic, size_from(row.cells[column]), u});
      }
    } catch (const SettingsError& error) {
      throw SettingsError("{}, line {}: {}", name_, row.line, error.what());
    }
  }
}

const std::vector<Certificate>& ReferenceTable::of(const ImageRef& image) const {
  for (const std::string& name : {image.name, std::filesystem::path(image.name).filename().string(),
                                  image.file.filename().string(), image.file.stem().string()}) {
    const auto row = rows_.find(key_of(name));
    if (row != rows_.end() && !row->second.empty()) return row->second;
  }
  throw SettingsError("{}: has no value for the image {}", name_, image.name);
}

}  // namespace sigmaray
