#include "inspection/evaluation/what_narrows.h"

#include <fmt/ranges.h>
#include <algorithm>
#include <map>

namespace sigmaray {
namespace {

std::string edge_remedy(const OpticsPlan& optics, const Result& result) {
  const auto said = [&](DiagnosticCode code) {
    return std::ranges::count(result.diagnostics, code, &Diagnostic::code) > 0;
  };
  if (said("clipped")) return "an exposure that does not clip";
  if (said("second-step") || said("edge-uneven")) return "light that shows one even edge";
  if (said("edge-unlike-target"))
    return "`calibrate edge` on a target whose edges are like the part's";
  if (result.level == EdgeLevel::kCalibrated)
    return "a sharper image in even, diffuse light, and `calibrate edge` on a better target";
  std::vector<std::string_view> keys;
  if (optics.light == Light::kUnknown) keys.emplace_back("light");
  if (!optics.gamma) keys.emplace_back("gamma");
  if (!optics.thickness) keys.emplace_back("thickness");
  if (optics.thickness > 0.0 && !optics.aperture) keys.emplace_back("aperture");
  const char* calibrating = "`calibrate edge` on a part of known size";
  if (keys.empty() || optics.light == Light::kTop) return calibrating;
  return fmt::format("{}; short of that, declaring {} under [optics]", calibrating,
                     fmt::join(keys, ", "));
}

std::string remedy_for(const Contribution& row, const OpticsPlan& optics, const Result& result) {
  switch (row.source) {
    case ErrorSource::kEdgeOffset:
      return edge_remedy(optics, result);
    case ErrorSource::kEdgeVariation:
      return result.level == EdgeLevel::kNothingKnown ? edge_remedy(optics, result)
                                                      : "even, diffuse light that does not clip";
    case ErrorSource::kRepeatability:
      return "more contrast, more rays or a wider `band`";
    case ErrorSource::kNoiseInflation:
      return "more contrast or a wider `band`";
    case ErrorSource::kShake:
    case ErrorSource::kFocusBreathing:
    case ErrorSource::kFlicker:
    case ErrorSource::kDrift:
      return "a steadier rig and lamp";
    case ErrorSource::kScale:
    case ErrorSource::kDistortion:
      return "`calibrate grid` on a good target that fills the image";
    case ErrorSource::kThermal:
      return "measuring the part's temperature more closely";
    case ErrorSource::kForm:
    case ErrorSource::kUnseenForm:
      return "more rays, as the part's form counts most";
    default:
      return fmt::format("lowering the budget's `{}`", row.name());
  }
}

}  // namespace

std::string what_narrows(const OpticsPlan& optics, const Result& result) {
  const auto urgency = [](const CharacteristicResult& each) {
    if (!each.ok()) return 0;
    if (!each.decision) return 1;
    return each.decision == Decision::kUndecided ? 3 : 2;
  };
  int highest = 1;
  for (const CharacteristicResult& each : result.characteristics)
    highest = std::max(highest, urgency(each));
  std::map<std::string, double> variances;
  for (const CharacteristicResult& each : result.characteristics) {
    if (urgency(each) < highest) continue;
    // Degrees cannot be weighed against lengths, so angles decide only where they are alone.
    const double weight = each.plan.kind == CharacteristicKind::kAngle ? 1e-30 : 1;
    for (const Contribution& row : each.estimate.budget)
      variances[remedy_for(row, optics, result)] += weight * square(row.u);
  }
  if (variances.empty()) return {};
  return std::ranges::max_element(variances, {}, [](const auto& each) { return each.second; })
      ->first;
}

}  // namespace sigmaray
