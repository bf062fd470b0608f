#include "cli/input/certified_sizes_table.h"

#include <algorithm>

#include "cli/framework/console.h"
#include "core/error.h"
#include "core/files.h"
#include "core/formats/csv_numbers.h"
#include "core/text.h"
#include "core/transformed.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxBytes = std::size_t{4} << 20;
constexpr std::size_t kMaxRows = 100'000;

// A spreadsheet turns 0007 into 7.
std::string key_of(std::string name) {
  if (name.find_first_not_of("0123456789") != std::string::npos) return name;
  return name.erase(0, std::min(name.find_first_not_of('0'), name.size() - 1));
}

// The column after the first that has this name, or else has it in another letter case.
std::vector<std::size_t> columns_named(const CsvRow& heading, const std::string& name) {
  std::vector<std::size_t> exact;
  std::vector<std::size_t> alike;
  for (std::size_t column = 1; column < heading.cells.size(); ++column) {
    if (heading.cells[column] == name) exact.push_back(column);
    if (folded(heading.cells[column]) == folded(name)) alike.push_back(column);
  }
  return exact.empty() ? alike : exact;
}

// For each column that is used, its characteristic.
std::map<std::size_t, std::size_t> columns_of(const CsvTable& table, const Plan& plan,
                                              const std::vector<std::size_t>& characteristics) {
  std::map<std::size_t, std::size_t> columns;
  for (const std::size_t index : characteristics) {
    const std::string& name = plan.characteristics[index].name;
    const std::vector<std::size_t> found = columns_named(table.heading, name);
    if (found.size() > 1) table.refuse(table.heading, "two columns are named " + in_quotes(name));
    // "D" is no stand-in for "d" where the plan has both.
    const auto owns_it = [&](const CharacteristicPlan& other) {
      return other.name != name && other.name == table.heading.cells[found[0]];
    };
    if (found.empty() || std::ranges::any_of(plan.characteristics, owns_it)) {
      print_message("the reference has no column " + in_quotes(name));
    } else {
      columns[found[0]] = index;
    }
  }
  return columns;
}

CsvTable table_of(const std::filesystem::path& file, const Plan& plan,
                  const std::vector<std::size_t>& characteristics) {
  auto table =
      read_csv(read_file(file, kMaxBytes), file.string(), kMaxRows, [&](const CsvRow& row) {
        return std::ranges::any_of(characteristics, [&](std::size_t index) {
          return !columns_named(row, plan.characteristics[index].name).empty();
        });
      });
  if (table) return std::move(*table);
  std::string names;
  for (const std::size_t index : characteristics) {
    names += (names.empty() ? "" : " or ") + in_quotes(plan.characteristics[index].name);
  }
  throw DataError("{}: the first column is the image, and no other is named {}", file.string(),
                  names);
}

}  // namespace

ReferenceTable::ReferenceTable(const std::filesystem::path& file, const Plan& plan,
                               const std::vector<std::size_t>& characteristics, double u) try
    : name_(file.string()) {
  const CsvTable table = table_of(file, plan, characteristics);
  const std::map<std::size_t, std::size_t> columns = columns_of(table, plan, characteristics);
  const CsvNumbers numbers(table,
                           transformed(columns, [](const auto& used) { return used.first; }));
  for (const CsvRow& row : table.rows) {
    const auto [entry, is_new] = rows_.try_emplace(key_of(row.cells[0]));
    if (!is_new) table.refuse(row, in_quotes(row.cells[0]) + " has a row already");
    for (const auto& [column, characteristic] : columns) {
      const std::optional<double> size = numbers.at(row, column);
      if (size && *size <= 0)
        table.refuse(row, fmt::format("a size must be above 0, not {}", *size));
      if (size) entry->second.push_back({characteristic, *size, u});
    }
  }
} catch (const DataError& error) {
  throw SettingsError("{}", error.what());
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
