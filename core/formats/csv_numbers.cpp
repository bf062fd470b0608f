#include "core/formats/csv_numbers.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/text.h"

namespace sigmaray {
namespace {

constexpr std::string_view kDigits = "0123456789";
constexpr std::size_t kNone = std::string_view::npos;
constexpr std::size_t kMaxBytes = 400;

bool all_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of(kDigits) == kNone;
}

// Such as 1,234,567, with one kind of mark.
bool is_grouped(std::string_view whole) {
  const std::size_t first = whole.find_first_of(".,' ");
  if (first > 3 || !all_digits(whole.substr(0, first)) || whole[0] == '0') {
    return false;
  }
  for (std::size_t i = first; i < whole.size(); i += 4) {
    if (whole[i] != whole[first] || i + 4 > whole.size() || !all_digits(whole.substr(i + 1, 3))) {
      return false;
    }
  }
  return true;
}

struct Spelling {
  std::string plain;      // for from_chars, with `mark` as the decimal point
  char mark = 0;          // the last point or comma
  bool doubtful = false;  // `mark` could also group thousands
  bool grouped = false;
};

Spelling spelling_of(std::string_view cell) {
  if (cell.size() > kMaxBytes) return {};
  std::string text;
  while (!cell.empty()) {
    const std::size_t dash = leading_dash(cell);
    const std::size_t apostrophe = leading(cell, {"’"});
    text += dash > 0 ? '-' : (apostrophe > 0 ? '\'' : cell[0]);
    cell.remove_prefix(std::max<std::size_t>(dash + apostrophe, 1));
  }
  Spelling spelling{text.starts_with('-') ? "-" : ""};
  if (text.starts_with('-') || text.starts_with('+')) text.erase(0, 1);
  if (text.starts_with('-')) return {};
  const std::size_t last = text.find_last_of(".,");
  std::string whole = text.substr(0, last);
  spelling.grouped = is_grouped(whole);
  if (spelling.grouped) {
    // 1,234,567 is no coordinate that anyone measured.
    if (last != kNone && whole.find(text[last]) != kNone) return {};
    std::erase_if(whole, [](char c) { return !is_digit(c); });
  }
  spelling.plain += whole;
  if (last == kNone) return spelling;
  spelling.plain += '.' + text.substr(last + 1);
  spelling.mark = text[last];
  spelling.doubtful = is_grouped(text);
  return spelling;
}

std::optional<double> number_of(const std::string& plain) {
  const char* end = plain.data() + plain.size();
  double number = 0;
  const auto [stop, error] = std::from_chars(plain.data(), end, number);
  if (error != std::errc{} || stop != end || !std::isfinite(number)) return std::nullopt;
  return number;
}

}  // namespace

CsvNumbers::CsvNumbers(const CsvTable& table, std::span<const std::size_t> columns)
    : table_(&table) {
  for (const CsvRow& row : table.rows) {
    for (const std::size_t column : columns) {
      const Spelling spelling = spelling_of(row.cell(column));
      const std::optional<double> number = number_of(spelling.plain);
      if (!number) continue;
      has_grouping_ |= spelling.grouped;
      has_small_whole_ |= spelling.mark == 0 && *number != 0 && std::abs(*number) < 1000;
      if (spelling.mark != 0 && !spelling.doubtful && sure_marks_.find(spelling.mark) == kNone) {
        sure_marks_ += spelling.mark;
      }
    }
  }
}

bool CsvNumbers::is_decimal(char mark) const {
  if (sure_marks_.size() == 2) return mark == '.' && table_->separator == ',' && !has_grouping_;
  if (!sure_marks_.empty()) return sure_marks_[0] == mark;
  const char usual = table_->separator == ';' ? ',' : '.';
  // Beside 987, 1,234 may well be a whole number too.
  return mark == usual || (mark != table_->separator && !has_small_whole_);
}

std::optional<double> CsvNumbers::at(const CsvRow& row, std::size_t column) const {
  const std::string_view cell = row.cell(column);
  if (cell.empty()) return std::nullopt;
  const auto refuse = [&](std::string_view reason) {
    table_->refuse(row, fmt::format("{} in the column {} {}", in_quotes(cell),
                                    in_quotes(table_->heading.cell(column)), reason));
  };
  const Spelling spelling = spelling_of(cell);
  const std::optional<double> number = number_of(spelling.plain);
  if (!number) refuse("is not a finite number");
  if (spelling.doubtful && !is_decimal(spelling.mark)) {
    refuse(
        fmt::format("is ambiguous: '{}' may mark decimals or thousands; save the numbers with "
                    "one decimal mark and without grouping",
                    spelling.mark));
  }
  const std::string_view next = row.cell(column + 1);
  if (table_->separator == ',' && spelling.mark == 0 && all_digits(next) && next.size() > 1 &&
      next[0] == '0') {
    refuse(
        fmt::format("and the next cell, {}, look like one number; decimal commas need semicolons",
                    in_quotes(next)));
  }
  return number;
}

}  // namespace sigmaray
