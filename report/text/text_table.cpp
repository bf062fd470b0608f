#include "report/text/text_table.h"

#include <algorithm>
#include <utility>

#include "report/text/printable.h"

namespace sigmaray {
namespace {

constexpr int kPageWidth = 100;
constexpr int kMinWrapWidth = 20;
constexpr int kGap = 2;

// Appends to a line that is `start` columns long, continuing below at that column.
void append_wrapped(std::string& out, const std::string& cell, int start) {
  std::string separator;
  for (const std::string& line : wrap(cell, std::max(kPageWidth - start, kMinWrapWidth))) {
    out += separator + line;
    separator = "\n" + std::string(start, ' ');
  }
}

}  // namespace

TextTable::TextTable(std::vector<Column> columns) : columns_(std::move(columns)) {
  std::vector<std::string> headings;
  bool any = false;
  for (const Column& column : columns_) {
    headings.push_back(column.heading);
    any = any || !column.heading.empty();
  }
  if (any) add_row(std::move(headings));
}

void TextTable::add_row(std::vector<std::string> cells) {
  columns_.resize(std::max(columns_.size(), cells.size()));
  for (std::string& cell : cells) cell = printable(cell);
  rows_.push_back(std::move(cells));
}

std::string TextTable::str(int indent) const {
  const auto runs_on = [this](const std::vector<std::string>& row, std::size_t i) {
    return i + 1 == row.size() &&
           (row.size() < columns_.size() || columns_[i].align == Align::kLeft);
  };
  std::vector<int> widths(columns_.size());
  for (const auto& row : rows_) {
    for (std::size_t i = 0; i < row.size() && !runs_on(row, i); ++i) {
      widths[i] = std::max(widths[i], display_width(row[i]));
    }
  }

  std::string out;
  for (const auto& row : rows_) {
    std::string line(indent, ' ');
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (runs_on(row, i)) {
        append_wrapped(line, row[i], display_width(line));
      } else {
        const std::string padding(widths[i] - display_width(row[i]), ' ');
        line += columns_[i].align == Align::kLeft ? row[i] + padding : padding + row[i];
        line.append(kGap, ' ');
      }
    }
    out += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return out;
}

}  // namespace sigmaray
