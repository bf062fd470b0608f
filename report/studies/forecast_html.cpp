// A forecast as a printed report.

#include <fmt/core.h>

#include "report/measurement/result_html.h"
#include "report/studies/forecast_report.h"
#include "report/text/phrases.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace html {
namespace {

Html forecast_banner(const Forecast& forecast) {
  int targets = 0;
  int reached = 0;
  for (const CharacteristicForecast& own : forecast.characteristics) {
    if (own.advice) ++targets;
    if (own.advice && own.advice->reached) ++reached;
  }
  std::string detail = "No part was measured: these figures follow from the plan alone.";
  if (targets > 0) detail = fmt::format("Targets reached: {} of {}. {}", reached, targets, detail);
  if (!forecast.complete()) return banner(Tone::kBad, "Not predicted in full", detail);
  if (targets == 0) return banner(Tone::kNeutral, "Predicted, with no target for U", detail);
  return reached == targets ? banner(Tone::kGood, "U reaches its target", detail)
                            : banner(Tone::kBad, "U misses its target", detail);
}

Html forecast_table(const Forecast& forecast) {
  Table table({{"Characteristic"},
               {"U", kNumber},
               {"k", kNumber},
               {"Limits", kNumber},
               {"U/T", kNumber},
               {"Largest term"},
               {"Target for U"}});
  for (const auto& [result, ratio, advice] : forecast.characteristics) {
    if (!result.ok()) {
      table.add_row({result.plan.name, failure_cell(result.failure)});
      continue;
    }
    const Estimate& estimate = result.estimate;
    Html target = tag("small", "none");
    if (advice) {
      target = (advice->reached ? badge(Tone::kGood, "reached") : badge(Tone::kBad, "missed")) +
               tag("small", forecast_amount(advice->target, result, forecast.unit, 3));
    }
    table.add_row({result.plan.name,
                   tag("b", forecast_amount(estimate.expanded, result, forecast.unit, 2)),
                   format_decimals(estimate.k, 2), limits_phrase(result.plan, forecast.unit),
                   ratio ? format_significant(*ratio) : "",
                   estimate.budget.empty() ? "" : estimate.budget.front().name(), target});
  }
  return table.html();
}

Html remedies_table(const Forecast& forecast) {
  Table table({{"Characteristic"}, {"Change"}, {"U then", kNumber}, {"Target"}});
  for (const CharacteristicForecast& own : forecast.characteristics) {
    if (!own.advice) continue;
    const auto add = [&](const std::string& change, const Remedy& remedy, const Html& outcome) {
      table.add_row({own.result.plan.name, change,
                     forecast_amount(remedy.expanded, own.result, forecast.unit, 3), outcome});
    };
    for (const Remedy& remedy : own.advice->remedies) {
      add(remedy_phrase(remedy), remedy, badge(Tone::kGood, "reached"));
    }
    if (const auto& utmost = own.advice->utmost) {
      add(joined({"no number of points and no temperature limit will do", remedy_phrase(*utmost)},
                 "; the utmost tried: "),
          *utmost, badge(Tone::kBad, "missed") + tag("small", "led by " + utmost->dominant));
    }
  }
  return table.html();
}

}  // namespace
}  // namespace html

std::string format_html(const Forecast& forecast, const std::string& calibration,
                        const ReportOrigin& origin) {
  using html::section;
  Result all{.unit = forecast.unit, .trials = forecast.trials, .seed = forecast.seed};
  for (const CharacteristicForecast& own : forecast.characteristics) {
    all.characteristics.push_back(own.result);
  }
  html::Page page{"Uncertainty forecast", forecast.plan, {}, html::trial_facts(all)};
  page.basis.emplace_back("Sensor", forecast.tactile ? "tactile probe" : "camera");
  page.basis.emplace_back("Calibration", calibration.empty() ? "no calibration file" : calibration);
  Html table = html::forecast_table(forecast);
  if (const auto coverage = coverage_phrase(all)) {
    table += html::note(fmt::format(
        "U is the expanded uncertainty for a coverage probability of {}, k is U over the standard "
        "uncertainty u, and T is the width of the tolerance.",
        *coverage));
  }
  const std::vector<std::string> left_out = all_left_out(all);
  if (all.characteristics.size() == 1) all.characteristics[0].left_out.clear();  // said once
  page.body = html::forecast_banner(forecast) + section("Predicted uncertainty", table) +
              section("What would reach the target", html::remedies_table(forecast)) +
              html::warnings_section(forecast.diagnostics) +
              section("Assumed", html::bullets(forecast.assumptions)) +
              html::left_out_section(left_out) +
              section("Uncertainty budgets", html::budget_cards(all));
  return html::document(page, origin);
}

}  // namespace sigmaray
