#include "core/formats/csv_writer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/text.h"

namespace sigmaray {
namespace {

bool starts_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n\"");
  return first != std::string_view::npos && is_one_of(text[first], "=+-@");
}

}  // namespace

// A spreadsheet that expects the other separator ignores the quotes and starts a cell there, so
// a formula is also disarmed after a separator or line end.
CsvWriter& CsvWriter::text(std::string_view value) {
  constexpr std::string_view kBreaks = ",;\t\r\n";
  std::string safe;
  for (std::size_t i = 0; i < value.size(); ++i) {
    if ((i == 0 || is_one_of(value[i - 1], kBreaks)) && starts_formula(value.substr(i)))
      safe += '\'';
    safe.append(value[i] == '"' ? 2 : 1, value[i]);
  }
  const bool plain =
      value.find_first_of(kBreaks) == std::string_view::npos && safe.find('"') == std::string::npos;
  return cell(plain ? safe : '"' + safe + '"');
}

CsvWriter& CsvWriter::number(double value) {
  std::string digits = std::isfinite(value) ? fmt::format("{}", value) : "";
  if (style_ == CsvStyle::kSemicolon) std::ranges::replace(digits, '.', ',');
  return cell(digits);
}

CsvWriter& CsvWriter::integer(std::int64_t value) { return cell(std::to_string(value)); }

void CsvWriter::end_row() {
  bytes_ += "\r\n";
  row_started_ = false;
}

CsvWriter& CsvWriter::cell(std::string_view bytes) {
  if (row_started_) bytes_ += style_ == CsvStyle::kSemicolon ? ';' : ',';
  bytes_ += bytes;
  row_started_ = true;
  return *this;
}

}  // namespace sigmaray
