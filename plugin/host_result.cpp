#include "plugin/host_result.h"

#include <limits>

#include "plugin/c_boundary.h"
#include "report/measurement/result_json.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace {

// In the order of Verdict.
constexpr std::array<sigmaray_verdict, 5> kVerdicts{
    SIGMARAY_VERDICT_NONE, SIGMARAY_VERDICT_CONFORMING, SIGMARAY_VERDICT_UNDECIDED,
    SIGMARAY_VERDICT_NONCONFORMING, SIGMARAY_VERDICT_FAILED};
constexpr std::array<sigmaray_decision, 5> kDecisions{SIGMARAY_NO_DECISION, SIGMARAY_CONFORMING,
                                                      SIGMARAY_UNDECIDED, SIGMARAY_NONCONFORMING,
                                                      SIGMARAY_NO_DECISION};

sigmaray_decision decision_of(Verdict verdict) {
  return kDecisions.at(static_cast<std::size_t>(verdict));
}

// The summary's decision has no value for a part that failed; the header says what stands in.
sigmaray_decision decision_of(const Result& result) {
  if (result.complete()) return decision_of(result.verdict());
  return result.any_nonconforming() ? SIGMARAY_NONCONFORMING : SIGMARAY_UNDECIDED;
}

}  // namespace

HostResult::HostResult(const Result& result)
    : verdict_(kVerdicts.at(static_cast<std::size_t>(result.verdict()))) {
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
          .unit = keep(unit_name(kind, unit)),
          .text = ok ? keep(format_estimate(estimate, symbol_of(kind, unit))) : "",
          .measured = ok,
          .decision = decision_of(characteristic.verdict()),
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
