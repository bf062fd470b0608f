#include "plugin/host_result.h"

#include <limits>

#include "plugin/boundary.h"
#include "report/measurement/result_json.h"
#include "report/text/phrases.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace {

sigmaray_decision decision_of(const CharacteristicResult& characteristic) {
  if (!characteristic.ok() || !characteristic.decision) return SIGMARAY_NO_DECISION;
  switch (*characteristic.decision) {
    case Decision::kConforming:
      return SIGMARAY_CONFORMING;
    case Decision::kNonconforming:
      return SIGMARAY_NONCONFORMING;
    case Decision::kUndecided:
      break;
  }
  return SIGMARAY_UNDECIDED;
}

sigmaray_decision decision_of(const Result& result) {
  const auto any = [&](sigmaray_decision decision) {
    return std::ranges::any_of(result.characteristics,
                               [&](const auto& each) { return decision_of(each) == decision; });
  };
  if (any(SIGMARAY_NONCONFORMING)) return SIGMARAY_NONCONFORMING;
  if (any(SIGMARAY_UNDECIDED) || !result.complete()) return SIGMARAY_UNDECIDED;
  return any(SIGMARAY_CONFORMING) ? SIGMARAY_CONFORMING : SIGMARAY_NO_DECISION;
}

}  // namespace

HostResult::HostResult(const Result& result) {
  for (const std::string& warning : result.diagnostics.warnings())
    warnings_.push_back(keep(warning));
  warnings_.push_back(nullptr);  // so that even an empty list has an address
  for (const CharacteristicResult& each : result.characteristics)
    characteristics_.push_back(convert(each, result.unit));
  summary_ = {.json = keep(format_json(result)),
              .warnings = warnings_.data(),
              .warning_count = warnings_.size() - 1,
              .characteristic_count = characteristics_.size(),
              .complete = result.complete(),
              .decision = decision_of(result)};
}

sigmaray_characteristic HostResult::convert(const CharacteristicResult& characteristic, Unit unit) {
  const bool ok = characteristic.ok();
  const CharacteristicKind kind = characteristic.plan.kind;
  const Estimate& estimate = characteristic.estimate;
  const auto number = [ok](double value) {
    return ok ? value : std::numeric_limits<double>::quiet_NaN();
  };
  return {.name = keep(characteristic.plan.name),
          .status = ok ? "ok" : keep(characteristic.failure),
          .unit = kind == CharacteristicKind::kAngle ? "deg" : keep(name_of(unit)),
          .text = ok ? keep(format_estimate(estimate, symbol_of(kind, unit))) : "",
          .measured = ok,
          .decision = decision_of(characteristic),
          .value = number(estimate.value),
          .u_repeat = number(estimate.u_repeat),
          .u = number(estimate.u),
          .expanded_u = number(estimate.expanded),
          .k = number(estimate.k),
          .coverage = number(estimate.coverage),
          .interval_lower = number(estimate.lower),
          .interval_upper = number(estimate.upper)};
}

const sigmaray_characteristic& HostResult::characteristic(std::size_t index) const {
  if (index < characteristics_.size()) return characteristics_[index];
  throw ArgumentError("index is {}, but must lie below the characteristic_count of {}", index,
                      characteristics_.size());
}

}  // namespace sigmaray
