#include "core/csv_reader.h"

#include <algorithm>
#include <array>

#include "core/error.h"
#include "core/text.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMostHeadingBytes = 1 << 16;
constexpr std::string_view kBlanks = " \t\n";

// Non-breaking and thin spaces become plain ones, and those of no width go.
std::string with_plain_spaces(std::string_view text) {
  constexpr auto kOdd =
      std::to_array<std::pair<std::string_view, std::string_view>>({{"\u00A0", " "},
                                                                    {"\u202F", " "},
                                                                    {"\u2009", " "},
                                                                    {"\u2007", " "},
                                                                    {"\u3000", " "},
                                                                    {"\u200B", ""},
                                                                    {"\u200E", ""},
                                                                    {"\uFEFF", ""}});
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const auto starts = [&](const auto& odd) { return text.starts_with(odd.first); };
    const auto* odd = (text[0] & 0x80) != 0 ? std::ranges::find_if(kOdd, starts) : kOdd.end();
    plain += odd == kOdd.end() ? text.substr(0, 1) : odd->second;
    text.remove_prefix(odd == kOdd.end() ? 1 : odd->first.size());
  }
  return plain;
}

void trim(std::string& text) {
  text.erase(text.find_last_not_of(kBlanks) + 1);
  text.erase(0, text.find_first_not_of(kBlanks));
}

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
        const bool more = row.cells.size() <= kMostCsvColumns && (c != ' ' || !blank);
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
    std::ranges::for_each(row.cells, trim);
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    return row;
  }
};

void read_rows(Splitter splitter, std::size_t most_rows, CsvTable& table) {
  table.heading = splitter.next();
  if (table.heading.cells.size() > kMostCsvColumns) {
    table.refuse(table.heading, fmt::format("is past the limit of {} columns", kMostCsvColumns));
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
    if (table.rows.size() == most_rows) {
      table.refuse(row, fmt::format("is past the limit of {} rows", most_rows));
    }
    table.rows.push_back(std::move(row));
  }
}

// Of a letter that takes two bytes in UTF-8.
char32_t lower_letter(char32_t code) {
  const auto within = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
  if ((within(0xC0, 0xDE) && code != 0xD7) || within(0x391, 0x3A9) || within(0x410, 0x42F)) {
    return code + 0x20;
  }
  if (within(0x400, 0x40F)) return code + 0x50;
  if (within(0x100, 0x137) || within(0x14A, 0x177)) return code | 1;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return code + (code & 1);
  return code == 0x3C2 ? 0x3C3 : code;  // a final sigma
}

}  // namespace

void CsvTable::refuse(const CsvRow& row, std::string_view reason) const {
  throw DataError("{}, line {}: {}", name, row.line, reason);
}

std::optional<CsvTable> read_csv(std::string_view bytes, std::string name, std::size_t most_rows,
                                 const std::function<bool(const CsvRow&)>& is_heading) {
  const std::string text = with_plain_spaces(decode_text(bytes, name));
  std::string_view rest = text;
  std::string separators = "\t;,| ";
  for (std::size_t line = 1; line <= kMostCsvTitleLines + 1 && !rest.empty(); ++line) {
    if (rest.size() > 4 && folded(rest.substr(0, 4)) == "sep=") separators.insert(0, 1, rest[4]);
    for (const char separator : separators) {
      if (!is_heading(Splitter{rest.substr(0, kMostHeadingBytes), separator, line}.next()))
        continue;
      CsvTable table{std::move(name), separator};
      read_rows({rest, separator, line}, most_rows, table);
      return table;
    }
    rest.remove_prefix(std::min(rest.find('\n'), rest.size() - 1) + 1);
  }
  return std::nullopt;
}

std::string folded(std::string_view text) {
  const std::string plain = with_plain_spaces(text);
  std::string result;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    const char c = plain[i];
    if ((c & 0xE0) == 0xC0 && i + 1 < plain.size()) {
      const char32_t code = lower_letter((c & 0x1F) << 6 | (plain[++i] & 0x3F));
      result += static_cast<char>(0xC0 | code >> 6);
      result += static_cast<char>(0x80 | (code & 0x3F));
    } else if (kBlanks.find(c) == std::string_view::npos) {
      result += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    } else if (!result.ends_with(' ')) {
      result += ' ';
    }
  }
  trim(result);
  return result;
}

}  // namespace sigmaray
