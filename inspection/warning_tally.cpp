#include "inspection/warning_tally.h"

#include <fmt/core.h>

namespace sigmaray {

void WarningTally::add(const Result& result) {
  for (const std::string& warning : result.warnings) add(warning);
  for (const CharacteristicResult& item : result.characteristics) {
    if (!item.ok()) add(item.plan.name + ": " + item.failure);
  }
}

std::vector<std::string> WarningTally::lines(std::size_t frames) const {
  constexpr std::size_t kMaxWarnings = 10;
  std::multimap<int, std::string, std::greater<>> ranked;
  for (const auto& [text, count] : frames_by_warning_) ranked.emplace(count, text);
  std::vector<std::string> lines;
  for (const auto& [count, text] : ranked) {
    if (lines.size() == kMaxWarnings) {
      lines.push_back(fmt::format("and {} more", ranked.size() - kMaxWarnings));
      break;
    }
    lines.push_back(fmt::format("{} (in {} of {} frames)", text, count, frames));
  }
  return lines;
}

}  // namespace sigmaray
