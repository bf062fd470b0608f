// The numbers in a table's columns, with a decimal point or comma and with or without grouping.
#pragma once

#include <span>
#include <string>

#include "core/formats/csv_reader.h"

namespace sigmaray {

// 1,234 could be either of two numbers, so it is read as the table's other numbers suggest.
class CsvNumbers {
 public:
  // Refers to `table`.
  CsvNumbers(const CsvTable& table, std::span<const std::size_t> columns);

  // Empty for an empty cell. Throws DataError for all that is not one finite number beyond doubt.
  std::optional<double> at(const CsvRow& row, std::size_t column) const;

 private:
  bool is_decimal(char mark) const;

  const CsvTable* table_;
  std::string sure_marks_;     // seen where they can only be decimal marks
  bool has_grouping_ = false;  // some number surely has it
  bool has_small_whole_ = false;
};

}  // namespace sigmaray
