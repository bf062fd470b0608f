#include "exchange/fields.h"

#include <array>
#include <charconv>

#include "report/text/rounding.h"

namespace sigmaray {

CharacteristicResult characteristic_of(const Plan& plan, const Result& result, std::size_t index) {
  if (result.error.empty()) return result.characteristics.at(index);
  return {.plan = plan.characteristics.at(index), .failure = result.error};
}

std::string plain_decimal(double number) {
  constexpr int kMaxDecimals = 23;
  if (number == 0) return "0";
  std::array<char, 400> digits{};  // enough for any double
  char* const first = digits.data();
  std::string text(
      first, std::to_chars(first, first + digits.size(), number, std::chars_format::fixed).ptr);
  const std::size_t point = text.find('.');
  const bool fits = point == std::string::npos || text.size() - point - 1 <= kMaxDecimals;
  return fits ? text : format_decimals(number, kMaxDecimals);
}

double as_typed(double number) {
  constexpr int kDigits = 13;
  std::array<char, 32> digits{};
  char* const first = digits.data();
  const char* const end =
      std::to_chars(first, first + digits.size(), number, std::chars_format::general, kDigits).ptr;
  std::from_chars(first, end, number);
  return number;
}

}  // namespace sigmaray
