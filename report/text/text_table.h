// Aligned columns for a terminal.
#pragma once

#include <string>
#include <vector>

namespace sigmaray {

// Cells may hold any bytes: they pass through printable(). Cells are never cut. In a row with fewer
// cells than columns the last one runs on over the rest, wrapped, which suits a failure's reason.
class TextTable {
 public:
  enum class Align { kLeft, kRight };

  struct Column {
    std::string heading;  // if all are empty, there is no heading line
    Align align = Align::kLeft;
  };

  TextTable() = default;  // without headings, for labelled lines
  explicit TextTable(std::vector<Column> columns);

  void add_row(std::vector<std::string> cells);

  // Every line ends in a line end. A last column aligned left is wrapped to fit 100 columns.
  std::string str(int indent = 0) const;

 private:
  std::vector<Column> columns_;
  std::vector<std::vector<std::string>> rows_;
};

constexpr TextTable::Align kRight = TextTable::Align::kRight;

}  // namespace sigmaray
