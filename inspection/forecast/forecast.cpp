#include "inspection/forecast/forecast.h"

#include "geometry/fit.h"
#include "inspection/forecast/nominal_part.h"
#include "inspection/forecast/remedies.h"

namespace sigmaray {
namespace {

constexpr int kFewFreedoms = 2;

Plan with_only(const Plan& plan, std::size_t characteristic) {
  Plan own = plan;
  own.characteristics = {plan.characteristics[characteristic]};
  std::erase_if(own.budget.terms, [&](const TermPlan& term) {
    return !std::ranges::binary_search(term.characteristics, characteristic);
  });
  for (TermPlan& term : own.budget.terms) term.characteristics = {0};
  return own;
}

std::optional<double> ratio_of(const CharacteristicResult& result) {
  if (!result.capability) return std::nullopt;
  const Tolerance& limits = *result.plan.tolerance;
  return *result.capability / (limits.lower && limits.upper ? 2 : 1);
}

// A characteristic's own target replaces the plan's, whose U is a length.
std::optional<double> target_of(const Plan& plan, const CharacteristicForecast& own,
                                Diagnostics& diagnostics) {
  const CharacteristicPlan& wanted = own.result.plan;
  Target target = wanted.target;
  if (!target.expanded && !target.ratio) {
    target = plan.forecast.target;
    if (wanted.kind == CharacteristicKind::kAngle) target.expanded.reset();
  }
  if (target.ratio && !own.ratio && !target.expanded) {
    diagnostics.merge(
        {{"target-not-applicable", "the target U/T applies only where a tolerance has a width"}});
  }
  if (!target.ratio || !own.ratio) return target.expanded;
  const double width = own.result.estimate.expanded / *own.ratio;
  return std::min(*target.ratio * width, target.expanded.value_or(HUGE_VAL));
}

void warn_of_few_points(const Plan& plan, Forecast& forecast) {
  if (!plan.forecast.from_residuals) return;
  for (const ElementPlan& element : plan.elements) {
    const int freedom = element.rays - minimum_points(element.kind);
    if (freedom > kFewFreedoms) continue;
    forecast.diagnostics.add_about(
        element.name, "few-points", "from the residuals of only {} points, `points` will give {}",
        element.rays, freedom == 0 ? "no U" : "a larger U than this, to keep its coverage");
  }
}

}  // namespace

Forecast forecast(const Plan& plan, const std::optional<Calibration>& calibration,
                  ThreadPool& pool) {
  Forecast all{.unit = plan.unit,
               .tactile = plan.forecast.tactile,
               .seed = plan.seed,
               .assumptions = assumptions_of(plan, calibration)};
  warn_of_few_points(plan, all);
  const auto evaluate = [&](const Plan& own) {
    return measure_nominal_part(own, calibration, pool);
  };
  for (std::size_t i = 0; i < plan.characteristics.size(); ++i) {
    const Plan alone = with_only(plan, i);
    const Result result = evaluate(alone);
    all.trials = std::max(all.trials, result.trials);
    all.diagnostics.merge(result.diagnostics);
    CharacteristicForecast& own =
        all.characteristics.emplace_back(CharacteristicForecast{result.characteristics[0]});
    if (!own.result.ok()) continue;
    add_new(own.result.left_out, result.left_out);
    own.result.decision.reset();
    own.result.estimate.conformity.reset();
    own.ratio = ratio_of(own.result);
    const std::optional<double> target = target_of(plan, own, all.diagnostics);
    if (!target) continue;
    own.advice = own.result.estimate.expanded <= *target ? Advice{*target, true}
                                                         : find_remedies(alone, *target, evaluate);
  }
  all.diagnostics.accept(plan.accept);
  return all;
}

}  // namespace sigmaray
