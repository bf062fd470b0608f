#include "core/formats/csv_reader.h"

#include <algorithm>

#include "core/error.h"
#include "core/text.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxHeadingBytes = 1 << 16;

struct Splitter {
  std::string_view rest;
  char separator;
  std::size_t line;  // of `rest`
  bool quoted = false;

  CsvRow next() {
    CsvRow row{line, {""}};
    bool blank = true;  // the cell, so far
    while (!rest.empty()) {
      const char c = rest[0];
      rest.remove_prefix(1);
      if (c == '\n') ++line;
      if (c == '\n' && !quoted) break;
      if (c == separator && !quoted) {
        const bool more = row.cells.size() <= kMaxCsvColumns && (c != ' ' || !blank);
        if (more) row.cells.emplace_back();
        blank = true;
      } else if (c == '"' && quoted && rest.starts_with('"')) {
        row.cells.back() += c;
        rest.remove_prefix(1);
      } else if (c == '"' && (quoted || blank)) {
        quoted = !quoted;
        blank = false;
      } else {
        row.cells.back() += c;
        blank = blank && (c == ' ' || c == '\t');
      }
    }
    for (std::string& cell : row.cells) cell = std::string(without_blanks(cell));
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    return row;
  }
};

void read_rows(Splitter splitter, std::size_t max_rows, CsvTable& table) {
  table.heading = splitter.next();
  if (table.heading.cells.size() > kMaxCsvColumns) {
    table.refuse(table.heading, fmt::format("is past the limit of {} columns", kMaxCsvColumns));
  }
  while (!splitter.rest.empty()) {
    const bool comment = splitter.rest.starts_with("# ");
    CsvRow row = splitter.next();
    if (splitter.quoted) table.refuse(row, "a quotation mark is never closed");
    if (row.cells.empty() || row.cells == table.heading.cells) continue;
    if (comment && row.cells.size() != table.heading.cells.size()) continue;
    if (row.cells.size() > table.heading.cells.size()) {
      table.refuse(row, table.separator == ','
                            ? "has more cells than the heading; decimal commas need semicolons"
                            : "has more cells than the heading");
    }
    if (table.rows.size() == max_rows) {
      table.refuse(row, fmt::format("is past the limit of {} rows", max_rows));
    }
    table.rows.push_back(std::move(row));
  }
}

}  // namespace

void CsvTable::refuse(const CsvRow& row, std::string_view reason) const {
  throw DataError("{}, line {}: {}", name, row.line, reason);
}

std::optional<CsvTable> read_csv(std::string_view bytes, std::string name, std::size_t max_rows,
                                 const std::function<bool(const CsvRow&)>& is_heading) {
  const std::string text = with_plain_spaces(decode_text(bytes, name));
  std::string_view rest = text;
  std::string separators = "\t;,| ";
  for (std::size_t line = 1; line <= kMaxCsvTitleLines + 1 && !rest.empty(); ++line) {
    if (rest.size() > 4 && ascii_lower(rest.substr(0, 4)) == "sep=")
      separators.insert(0, 1, rest[4]);
    for (const char separator : separators) {
      if (!is_heading(Splitter{rest.substr(0, kMaxHeadingBytes), separator, line}.next())) continue;
      CsvTable table{std::move(name), separator};
      read_rows({rest, separator, line}, max_rows, table);
      return table;
    }
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  }
  return std::nullopt;
}

}  // namespace sigmaray
