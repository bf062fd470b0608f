#include "inspection/studies/diagnostic_tally.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

namespace sigmaray {
namespace {

constexpr std::size_t kMaxWordings = 256;  // of one warning, however long the series

// Replaces each number from `start` on by '#'. Digits that end a word, as in "c2", stay.
std::string pattern_of(const std::string& text, std::size_t start) {
  const auto at = [&text](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  std::string pattern = text.substr(0, start);
  bool in_word = false;
  for (std::size_t i = start; i < text.size(); ++i) {
    const bool numeric =
        std::isdigit(at(i)) || ((text[i] == '.' || text[i] == '-') && std::isdigit(at(i + 1)));
    in_word = std::isalpha(at(i)) || text[i] == '_' || (in_word && numeric);
    if (in_word || !numeric) {
      pattern += text[i];
    } else if (!pattern.ends_with('#')) {
      pattern += '#';
    }
  }
  return pattern;
}

// Of the element or characteristic that the warning begins with; 0 for none.
std::size_t name_length(const std::string& warning, const Result& result) {
  std::size_t length = 0;
  const auto consider = [&](const std::string& name) {
    if (warning.starts_with(name + ": ")) length = std::max(length, name.size());
  };
  for (const ElementResult& element : result.elements) consider(element.name);
  for (const CharacteristicResult& item : result.characteristics) consider(item.plan.name);
  return length;
}

}  // namespace

void DiagnosticTally::add(const std::string& warning) {
  Group& group = groups_[pattern_of(warning, 0)];
  ++group.frames;
  ++group.wordings[warning];
}

void DiagnosticTally::add(const Result& result) {
  std::vector<std::string> warnings = result.warnings;
  for (const CharacteristicResult& item : result.characteristics) {
    if (!item.ok()) warnings.push_back(item.plan.name + ": " + item.failure);
  }
  std::set<std::string> counted;
  for (const std::string& warning : warnings) {
    const std::string pattern = pattern_of(warning, name_length(warning, result));
    Group& group = groups_[pattern];
    if (counted.insert(pattern).second) ++group.frames;
    if (group.wordings.size() < kMaxWordings || group.wordings.contains(warning)) {
      ++group.wordings[warning];
    }
  }
}

std::vector<std::string> DiagnosticTally::lines(std::size_t frames) const {
  constexpr std::size_t kMaxWarnings = 10;
  std::multimap<int, const Group*, std::greater<>> ranked;
  for (const auto& [pattern, group] : groups_) ranked.emplace(group.frames, &group);
  std::vector<std::string> lines;
  for (const auto& [count, group] : ranked) {
    if (lines.size() == kMaxWarnings) {
      lines.push_back(fmt::format("and {} more", ranked.size() - kMaxWarnings));
      break;
    }
    const auto commonest =
        std::ranges::max_element(group->wordings, {}, [](const auto& item) { return item.second; });
    lines.push_back(fmt::format("{} (in {} of {} frames{})", commonest->first, count, frames,
                                group->wordings.size() > 1 ? "; the numbers vary" : ""));
  }
  return lines;
}

}  // namespace sigmaray
