#include "report/text/printable.h"

#include <algorithm>
#include <array>
#include <bit>
#include <span>

namespace sigmaray {
namespace {

constexpr char32_t kReplacement = 0xFFFD;
constexpr std::string_view kReplacementUtf8 = "\xEF\xBF\xBD";

struct Range {
  char32_t first;
  char32_t last;
};

// clang-format off
constexpr auto kBlanks = std::to_array<Range>({{'\t', '\r'}, {0x2028, 0x2029}});
constexpr auto kUnprintable = std::to_array<Range>({
  {0, 0x1F}, {0x7F, 0x9F}, {0x202A, 0x202E}, {0x2066, 0x2069}, {0xD800, 0xDFFF},
  {0x110000, 0x1FFFFF}});
constexpr auto kZeroWidth = std::to_array<Range>({
  {0x300, 0x36F}, {0x1AB0, 0x1AFF}, {0x1DC0, 0x1DFF}, {0x200B, 0x200F}, {0x20D0, 0x20FF},
  {0x3099, 0x309A}, {0xFE00, 0xFE0F}, {0xFEFF, 0xFEFF}});
constexpr auto kDoubleWidth = std::to_array<Range>({
  {0x1100, 0x115F}, {0x2E80, 0xA4CF}, {0xAC00, 0xD7A3}, {0xF900, 0xFAFF}, {0xFE30, 0xFE6F},
  {0xFF00, 0xFF60}, {0xFFE0, 0xFFE6}, {0x1F300, 0x1FAFF}, {0x20000, 0x3FFFD}});
// clang-format on

bool within(std::span<const Range> ranges, char32_t code) {
  return std::any_of(ranges.begin(), ranges.end(),
                     [code](Range range) { return range.first <= code && code <= range.last; });
}

struct Character {
  char32_t code = kReplacement;
  std::string_view bytes = kReplacementUtf8;
};

// Removes the first character of a text that is not empty, and returns its printable form.
Character take_character(std::string_view& text) {
  constexpr std::array<char32_t, 5> kMinOfLength{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text.front());
  const auto ones = static_cast<std::size_t>(std::countl_one(lead));
  const std::size_t length = std::max<std::size_t>(ones, 1);
  bool valid = ones != 1 && length <= 4 && length <= text.size();
  char32_t code = lead & (0x7FU >> ones);
  for (std::size_t i = 1; valid && i < length; ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    valid = (byte & 0xC0U) == 0x80;
    code = code << 6U | (byte & 0x3FU);
  }
  const std::string_view bytes = text.substr(0, valid ? length : 1);
  text.remove_prefix(bytes.size());
  if (!valid || code < kMinOfLength.at(length)) return {};
  if (within(kBlanks, code)) return {' ', " "};
  if (within(kUnprintable, code)) return {};
  return {code, bytes};
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) result += take_character(text).bytes;
  return result;
}

std::u32string printable_code_points(std::string_view text) {
  std::u32string result;
  while (!text.empty()) result += take_character(text).code;
  return result;
}

int display_width(std::string_view text) {
  int width = 0;
  for (const char32_t code : printable_code_points(text)) {
    if (!within(kZeroWidth, code)) width += within(kDoubleWidth, code) ? 2 : 1;
  }
  return width;
}

std::vector<std::string> wrap(std::string_view text, double max_width,
                              const std::function<double(std::string_view)>& width_of) {
  std::vector<std::string> lines;
  std::string line;
  while (!text.empty()) {
    const std::string_view next = take_character(text).bytes;
    if (line.empty() || width_of(line + std::string(next)) <= max_width) {
      line += next;
      continue;
    }
    line += next;
    const std::size_t space = line.rfind(' ');
    const bool at_space = space != std::string::npos;
    const std::size_t end = at_space ? space : line.size() - next.size();
    lines.push_back(line.substr(0, end));
    line.erase(0, at_space ? end + 1 : end);
  }
  if (!line.empty() || lines.empty()) lines.push_back(line);
  return lines;
}

}  // namespace sigmaray
