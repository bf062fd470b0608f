#include "inspection/evaluation/apply_doubts.h"

#include "inspection/plan/part_frame.h"

namespace sigmaray {
namespace {

bool rests_on(const Plan& plan, const CharacteristicPlan& wanted, const Diagnostic& doubt) {
  if (doubt.code->reach == Reach::kCharacteristic) return doubt.subject == wanted.name;
  if (doubt.code->reach != Reach::kElement) return true;
  return std::ranges::any_of(elements_used_by(plan, wanted), [&](std::size_t element) {
    return plan.elements[element].name == doubt.subject;
  });
}

}  // namespace

void apply_doubts(const Plan& plan, Result& result) {
  result.diagnostics.accept(plan.accept);
  for (const Diagnostic& doubt : result.diagnostics) {
    if (doubt.severity != Severity::kDoubt) continue;
    for (CharacteristicResult& item : result.characteristics) {
      if (!rests_on(plan, item.plan, doubt)) continue;
      item.doubted = true;
      if (item.decision == Decision::kConforming) item.decision = Decision::kUndecided;
    }
  }
}

}  // namespace sigmaray
