#include "inspection/evaluation/evaluate_characteristics.h"

#include <fmt/core.h>

#include <utility>

#include "geometry/fit.h"
#include "inspection/evaluation/borderline_outliers.h"
#include "inspection/evaluation/budget_terms.h"
#include "inspection/evaluation/check_plan.h"
#include "inspection/evaluation/form_term.h"
#include "inspection/evaluation/quantities.h"
#include "inspection/evaluation/unseen_peaks.h"
#include "inspection/evaluation/weigh_outliers.h"
#include "uncertainty/propagation/propagation.h"
#include "uncertainty/sampling/tail_trials.h"

namespace sigmaray {
namespace {

// Below either, U is itself uncertain by more than about 3 %, which is worth a warning.
constexpr int kFewTrials = 1000;
constexpr double kFewOutside = 50;

void add_own_errors(const BudgetPlan& budget, std::size_t index,
                    const MeasurementModel& measurement, CharacteristicResult& result,
                    Quantity& quantity) {
  std::vector<Vec2> stops;
  for (const std::size_t operand : quantity.operands) {
    stops.insert(stops.end(), measurement.stops[operand].begin(), measurement.stops[operand].end());
  }
  const MachinePlan any{.mpe_k = 1};
  const bool known = budget.machine && budget.machine->mpe_k;
  if (auto error = stage_geometry(known ? *budget.machine : any, result.plan.kind, stops)) {
    if (known) {
      quantity.added.push_back(std::move(*error));
    } else {
      result.left_out.emplace_back("stage geometry (no [machine] mpe_k)");
    }
  }
  for (const TermPlan& term : budget.terms) {
    if (std::ranges::binary_search(term.characteristics, index))
      quantity.added.push_back(term.error);
  }
  if (index < measurement.adjustments.size()) quantity.adjust = measurement.adjustments[index];
  quantity.bias = result.plan.uncorrected_bias;
  quantity.tolerance = result.plan.tolerance;
}

// The share of an error of the stylus's diameter that reaches the value. Which side of a line or
// point was touched is not known, so their errors are taken to add.
double probe_share(const Plan& plan, const CharacteristicPlan& wanted) {
  using Kind = CharacteristicKind;
  if (wanted.kind == Kind::kDiameter || wanted.kind == Kind::kRadius)
    return radii_in(wanted.kind) / 2;
  if (wanted.kind != Kind::kDistance && !is_coordinate(wanted.kind)) return 0;
  std::vector<std::size_t> touched = wanted.of;
  if (plan.frame && is_coordinate(wanted.kind)) touched.push_back(plan.frame->origin[0]);
  return 0.5 * static_cast<double>(std::ranges::count_if(touched, [&](std::size_t element) {
           return plan.elements[element].kind != ShapeKind::kCircle;
         }));
}

void allow_for_few_points(const Plan& plan, const MeasurementModel& measurement,
                          const Quantity& quantity, CharacteristicResult& result) {
  std::vector<EstimatedPart> parts =
      estimated_parts(measurement.problem, measurement.estimated, quantity, result.estimate);
  if (measurement.probe) parts.emplace_back(*measurement.probe).u *= probe_share(plan, result.plan);
  result.freedom = widen(parts, quantity, plan.interval, result.estimate);
}

void note_omissions(std::span<const ElementResult> elements, CharacteristicResult& result) {
  for (const std::size_t index : result.plan.of) {
    const ElementResult& element = elements[index];
    result.points_left_out += static_cast<int>(element.count(RayStatus::kOutlier));
    if (std::cmp_equal(element.count(RayStatus::kOk), minimum_points(element.kind))) {
      result.left_out.push_back(
          fmt::format("the form of {} (too few points to show it)", element.name));
    }
  }
  if (is_orientation(result.plan.kind)) {
    result.left_out.push_back(
        fmt::format("the straightness of {} (the zone holds its fitted line, not its points)",
                    elements[result.plan.of[0]].name));
  }
  const ElementResult& first = elements[result.plan.of[0]];
  if (rests_on_peaks(result.plan) && (!first.view || first.blur_px == 0)) {
    result.left_out.emplace_back("peaks between the points");
  }
}

void note_few_trials(const Problem& problem, int trials, Diagnostics& diagnostics) {
  const double enough = enough_trials(problem.coverage);
  if (problem.rule.kind != IntervalKind::kFactor && trials < enough) {
    const bool few = trials < kFewTrials || trials * kEnoughOutside < kFewOutside * enough;
    diagnostics.add(few ? DiagnosticCode("few-trials") : DiagnosticCode("interval-widened"),
                    "{} trials are too few for the ends of a {:.6g} % interval, so U is widened by "
                    "about {:.0f} %; {:.0f} would do",
                    trials, 100 * problem.coverage,
                    100 * (tail_widening(trials, problem.coverage, 2) - 1), enough);
  } else if (trials < kFewTrials) {
    diagnostics.add("few-trials", "with {} trials, U is itself uncertain by about {:.0f} %", trials,
                    100 / std::sqrt(trials));
  }
}

void conclude(const Quantity& quantity, CharacteristicResult& result) {
  const CharacteristicPlan& plan = result.plan;
  if (!result.ok() || !plan.tolerance) return;
  result.decision = decide(result.estimate, *plan.tolerance, plan.rule);
  const bool from_zero = quantity.least == 0 && !plan.tolerance->lower && !plan.nominal;
  result.capability =
      capability_ratio(result.estimate.expanded, *plan.tolerance, from_zero ? 0 : plan.nominal);
}

}  // namespace

Characteristics evaluate_characteristics(const Plan& plan, const BudgetPlan& budget,
                                         std::span<const ElementResult> elements,
                                         MeasurementModel measurement, int trials,
                                         ThreadPool& pool) {
  Characteristics all{.trials = trials};
  Problem& problem = measurement.problem;
  problem.coverage = plan.coverage;
  problem.trials = trials;
  problem.seed = plan.seed;
  problem.rule = plan.interval;
  if (trials < plan.trials) problem.rule.stable_digits.reset();
  if (budget.thermal) {
    all.temperature_c = budget.thermal->part.temperature_c;
    add_thermal_errors(*budget.thermal, problem);
  } else {
    all.left_out.emplace_back("temperature (no [thermal])");
  }

  std::vector<bool> used(problem.elements.size());
  std::vector<double> corrections;  // one a quantity
  for (const CharacteristicPlan& wanted : plan.characteristics) {
    CharacteristicResult& own =
        all.results.emplace_back(CharacteristicResult{wanted, obstacle(plan, wanted, elements)});
    if (!own.ok()) continue;
    Quantity& quantity =
        problem.quantities.emplace_back(quantity_for(plan, wanted, elements, measurement.slots));
    add_own_errors(budget, all.results.size() - 1, measurement, own, quantity);
    if (const double share = probe_share(plan, wanted); measurement.probe && share > 0) {
      quantity.added.push_back({ErrorSource::kProbeQualification, share * measurement.probe->u});
      quantity.added.push_back({ErrorSource::kReferenceSphere, share * measurement.u_sphere});
    }
    if (const double sd = quantity.form ? borderline_sd(elements[wanted.of[0]], wanted) : 0;
        sd > 0) {
      quantity.added.push_back({.source = ErrorSource::kComingAndGoing, .u = sd, .repeats = true});
    }
    note_omissions(elements, own);
    for (const std::size_t operand : quantity.operands) used[operand] = true;
    corrections.push_back(0);
    if (!rests_on_peaks(wanted) || measurement.with_peaks.empty()) continue;
    quantity.operands[0] = measurement.with_peaks[wanted.of[0]].value_or(quantity.operands[0]);
    corrections.back() = add_unseen_peaks(elements[wanted.of[0]].unseen, wanted, quantity);
  }
  if (problem.quantities.empty()) return all;
  for (std::size_t i = 0; i < used.size(); ++i) {
    if (used[i]) add_form_errors(problem.elements[i], problem);
  }

  std::vector<Outcome> outcomes = propagate(problem, pool);
  all.trials = outcomes[0].trials;
  note_few_trials(problem, all.trials, all.diagnostics);
  if (!outcomes[0].settled) {
    all.diagnostics.add("not-settled", "the results have not settled after {} trials", all.trials);
  }
  for (std::size_t i = 0; CharacteristicResult & own : all.results) {
    if (!own.ok()) continue;
    own.failure = std::move(outcomes[i].failure);
    own.estimate = std::move(outcomes[i].estimate);
    if (own.ok()) allow_for_few_points(plan, measurement, problem.quantities[i], own);
    correct(own.estimate, corrections[i]);
    if (own.ok() && falls_short(own.estimate.coverage, plan.coverage)) {
      all.diagnostics.add_about(own.plan.name, "low-coverage",
                                "with {:.1f} degrees of freedom, the plan's k covers only {:.3g} %",
                                own.freedom.value_or(0), 100 * own.estimate.coverage);
    }
    conclude(problem.quantities[i], own);
    all.diagnostics.merge(weigh_outliers(plan, elements, own));
    ++i;
  }
  all.diagnostics.merge(check_plan(plan, elements, all.results));
  return all;
}

}  // namespace sigmaray
