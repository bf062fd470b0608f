#include "report/phrases.h"

#include <fmt/core.h>

namespace sigmaray {

std::optional<std::string> coverage_phrase(const Result& result) {
  for (const CharacteristicResult& characteristic : result.characteristics) {
    if (characteristic.ok()) return fmt::format("{:.8g} %", 100 * characteristic.estimate.coverage);
  }
  return std::nullopt;
}

std::string outlier_phrase(const CharacteristicResult& characteristic) {
  const int count = characteristic.points_left_out;
  if (count == 0) return {};
  return fmt::format("{} outlier{} left out", count, count == 1 ? "" : "s");
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (!text.empty() && !part.empty()) text += separator;
    text += part;
  }
  return text;
}

}  // namespace sigmaray
