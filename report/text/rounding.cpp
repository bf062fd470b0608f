#include "report/text/rounding.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace sigmaray {
namespace {

// Where U is zero or unknown, it cannot say which of the value's digits matter.
constexpr int kDigitsWithoutUncertainty = 7;

int decimals_of(double value, double expanded) {
  if (expanded > 0 && std::isfinite(expanded)) return decimals_for(expanded);
  return std::max(0, decimals_for(value, kDigitsWithoutUncertainty));
}

std::string with_sign(double number, int decimals, char sign_of_zero) {
  std::string text = format_decimals(number, decimals);
  if (text.starts_with('-')) return text;
  return (text.find_first_not_of("0.") == std::string::npos ? sign_of_zero : '+') + text;
}

}  // namespace

int decimals_for(double number, int digits) {
  if (number == 0 || !std::isfinite(number)) return 0;
  // Printing rounds exactly, and carries into the exponent: 0.0996 becomes 1.0e-01.
  const std::string text = fmt::format("{:.{}e}", number, digits - 1);
  return digits - 1 - std::stoi(text.substr(text.find('e') + 1));
}

std::string format_decimals(double number, int decimals) {
  if (!std::isfinite(number)) return "n/a";
  const int zeros = std::max(0, -decimals);
  std::string text = fmt::format("{:.{}f}", number / std::pow(10.0, zeros), std::max(0, decimals));
  if (text.find_first_not_of("-0.") != std::string::npos) return text.append(zeros, '0');
  return text.starts_with('-') ? text.substr(1) : text;
}

std::string format_significant(double number, int digits) {
  return format_decimals(number, decimals_for(number, digits));
}

std::string format_value(double value, double expanded, std::string_view symbol) {
  const int decimals = decimals_of(value, expanded);
  return with_symbol(fmt::format("({} ± {})", format_decimals(value, decimals),
                                 format_decimals(expanded, decimals)),
                     symbol);
}

std::string format_estimate(const Estimate& estimate, std::string_view symbol) {
  if (estimate.symmetric) return format_value(estimate.value, estimate.expanded, symbol);
  const int decimals = decimals_of(estimate.value, estimate.expanded);
  return with_symbol(fmt::format("({} {}/{})", format_decimals(estimate.value, decimals),
                                 with_sign(estimate.upper - estimate.value, decimals, '+'),
                                 with_sign(estimate.lower - estimate.value, decimals, '-')),
                     symbol);
}

std::string_view unit_name(CharacteristicKind kind, Unit unit) {
  return kind == CharacteristicKind::kAngle ? "deg" : name_of(unit);
}

std::string_view symbol_of(CharacteristicKind kind, Unit unit) {
  return kind == CharacteristicKind::kAngle ? "°" : symbol_of(unit);
}

std::string with_symbol(std::string_view number, std::string_view symbol) {
  return fmt::format("{}{}{}", number, symbol.empty() || symbol == "°" ? "" : " ", symbol);
}

}  // namespace sigmaray
