#include "report/text/phrases.h"

#include <fmt/core.h>

#include "report/text/rounding.h"

namespace sigmaray {

std::optional<std::string> coverage_phrase(const Result& result) {
  double least = 1;
  double most = 0;
  for (const CharacteristicResult& characteristic : result.characteristics) {
    if (!characteristic.ok()) continue;
    least = std::min(least, characteristic.estimate.coverage);
    most = std::max(most, characteristic.estimate.coverage);
  }
  if (most == 0) return std::nullopt;
  if (least < most) return fmt::format("{:.1f} to {:.1f} %", 100 * least, 100 * most);
  return fmt::format("{:.{}g} %", 100 * most, most < 0.999 ? 4 : 8);
}

std::optional<DecisionRule> rule_of(const Result& result) {
  for (const CharacteristicResult& characteristic : result.characteristics) {
    if (characteristic.plan.tolerance) return characteristic.plan.rule;
  }
  return std::nullopt;
}

std::string method_phrase(const CharacteristicPlan& plan) {
  return std::string(plan.method == Method::kLeastSquares && !plan.is_signed ? ""
                                                                             : method_name(plan));
}

std::string outlier_phrase(const CharacteristicResult& characteristic) {
  const int count = characteristic.points_left_out;
  if (count == 0) return {};
  return fmt::format("{} outlier{} left out", count, count == 1 ? "" : "s");
}

std::string decision_phrase(const CharacteristicResult& characteristic) {
  if (!characteristic.decision) return {};
  if (characteristic.doubted)
    return fmt::format("{} (it rests on a doubt)", name_of(*characteristic.decision));
  const double percent = 100 * characteristic.estimate.conformity.value_or(0);
  std::string chance = fmt::format("{:.1f}", percent);
  if (percent > 99.9) chance = ">99.9";
  if (percent < 0.1) chance = "<0.1";
  std::string phrase =
      fmt::format("{} ({} % in tolerance", name_of(*characteristic.decision), chance);
  if (const auto& limits = characteristic.plan.tolerance; limits && characteristic.capability) {
    phrase += fmt::format(", {} {:.2f}", limits->lower && limits->upper ? "2U/T" : "U/T",
                          *characteristic.capability);
  }
  return phrase + ")";
}

std::string shares_phrase(const Estimate& estimate) {
  double variance = 0;
  for (const Contribution& part : estimate.budget) variance += square(part.u);
  std::vector<std::string> shares;
  for (const Contribution& part : estimate.budget) {
    const double percent = 100 * square(part.u) / variance;
    if (percent >= 0.5) shares.push_back(fmt::format("{} {:.0f} %", part.name(), percent));
  }
  return joined(shares, ", ");
}

std::vector<std::string> all_left_out(const CharacteristicResult& characteristic,
                                      const Result& result) {
  std::vector<std::string> all = result.left_out;
  all.insert(all.end(), characteristic.left_out.begin(), characteristic.left_out.end());
  return all;
}

std::vector<std::string> all_left_out(const Result& result) {
  std::vector<std::string> all = result.left_out;
  for (const CharacteristicResult& characteristic : result.characteristics) {
    add_new(all, characteristic.left_out);
  }
  return all;
}

std::string ratio_range(Interval limits) {
  return format_decimals(limits.lower, 2) + " to " + format_decimals(limits.upper, 2);
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (const std::string& part : parts) {
    if (!text.empty() && !part.empty()) text += separator;
    text += part;
  }
  return text;
}

std::string level_phrase(EdgeLevel level) {
  return fmt::format("{} of 3, {}", static_cast<int>(level), name_of(level));
}

std::string level_phrase(const Result& result) {
  if (!result.level) return {};
  const std::string level = level_phrase(*result.level);
  return result.narrow_by.empty() ? level
                                  : level + ". It is narrowed most by " + result.narrow_by + ".";
}

}  // namespace sigmaray
