// Tables for spreadsheets: RFC 4180 in UTF-8, with a byte-order mark so that Excel knows it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace sigmaray {

enum class CsvStyle {
  kComma,      // 1.5,2
  kSemicolon,  // 1,5;2
};

// Each call adds one cell to the row.
class CsvWriter {
 public:
  explicit CsvWriter(CsvStyle style = CsvStyle::kComma) : style_(style) {}

  // Text that a spreadsheet would take for a formula gets an apostrophe in front.
  CsvWriter& text(std::string_view value);
  // In full precision. The cell is empty for a number that is not finite.
  CsvWriter& number(double value);
  CsvWriter& integer(std::int64_t value);
  void end_row();

  const std::string& str() const { return bytes_; }

 private:
  CsvWriter& cell(std::string_view bytes);

  CsvStyle style_;
  std::string bytes_ = "\xEF\xBB\xBF";
  bool row_started_ = false;
};

}  // namespace sigmaray
