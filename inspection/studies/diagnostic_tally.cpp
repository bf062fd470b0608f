#include "inspection/studies/diagnostic_tally.h"

#include <algorithm>
#include <set>

namespace sigmaray {

void DiagnosticTally::add(const Diagnostics& diagnostics) {
  constexpr std::size_t kMaxWordings = 256;  // of one group, however long the series
  std::set<const Group*> counted;
  for (const Diagnostic& each : diagnostics) {
    Group& group = groups_.try_emplace({each.code->name, each.subject}, Group{each}).first->second;
    if (counted.insert(&group).second) ++group.frames;
    if (group.wordings.size() < kMaxWordings || group.wordings.contains(each.text)) {
      ++group.wordings[each.text];
    }
  }
}

void DiagnosticTally::add_frame(const Result& result) {
  Diagnostics all = result.diagnostics;
  for (const CharacteristicResult& item : result.characteristics) {
    if (!item.ok()) all.add_about(item.plan.name, "not-measured", "{}", item.failure);
  }
  add(all);
}

Diagnostics DiagnosticTally::summary(std::size_t frames) const {
  constexpr std::size_t kMaxLines = 10;
  std::map<std::tuple<bool, int, std::string>, const Group*> ranked;
  for (const auto& [key, group] : groups_) {
    const auto commonest =
        std::ranges::max_element(group.wordings, {}, [](const auto& item) { return item.second; });
    ranked[{group.first.severity != Severity::kDoubt, -group.frames, commonest->first}] = &group;
  }
  Diagnostics lines;
  for (const auto& [rank, group] : ranked) {
    if (lines.size() >= kMaxLines && group->first.severity != Severity::kDoubt) {
      lines.add("more-warnings", "and {} more", ranked.size() - lines.size());
      break;
    }
    lines.emplace_back(group->first).text =
        fmt::format("{} (in {} of {} frames{})", std::get<std::string>(rank), group->frames, frames,
                    group->wordings.size() > 1 ? "; the numbers vary" : "");
  }
  return lines;
}

}  // namespace sigmaray
