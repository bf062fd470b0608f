// A forecast as text and as JSON.

#include <fmt/core.h>

#include <map>

#include "core/version.h"
#include "report/measurement/result_json.h"
#include "report/studies/forecast_report.h"
#include "report/text/phrases.h"
#include "report/text/printable.h"
#include "report/text/rounding.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

constexpr int kForecastFormat = 1;
constexpr int kForecastIndent = 2;

std::string overview(const Forecast& forecast) {
  TextTable table({{"Characteristic"},
                   {"U", kRight},
                   {"k", kRight},
                   {"u", kRight},
                   {"U/T", kRight},
                   {"Shares of u²"}});
  for (const auto& [result, ratio, advice] : forecast.characteristics) {
    if (!result.ok()) {
      table.add_row({result.plan.name, "FAILED: " + result.failure});
      continue;
    }
    const Estimate& estimate = result.estimate;
    table.add_row({result.plan.name, forecast_amount(estimate.expanded, result, forecast.unit),
                   format_decimals(estimate.k, 2),
                   forecast_amount(estimate.u, result, forecast.unit),
                   ratio ? format_significant(*ratio) : "", shares_phrase(estimate)});
  }
  return table.str(kForecastIndent);
}

std::string targets(const Forecast& forecast) {
  TextTable table({{"Target"}, {"U", kRight}, {""}});
  bool any = false;
  for (const CharacteristicForecast& own : forecast.characteristics) {
    if (!own.advice) continue;
    const Advice& advice = *own.advice;
    const auto shown = [&](double number) {
      return forecast_amount(number, own.result, forecast.unit, 3);
    };
    table.add_row({own.result.plan.name, shown(advice.target),
                   advice.reached
                       ? "reached"
                       : "missed; the largest term is " + own.result.estimate.budget.at(0).name()});
    for (std::string_view lead; const Remedy& remedy : advice.remedies) {
      table.add_row({"", "",
                     fmt::format("{}reached with {}: U = {}", std::exchange(lead, "or "),
                                 remedy_phrase(remedy), shown(remedy.expanded))});
    }
    if (const auto& utmost = advice.utmost) {
      const std::string changes = remedy_phrase(*utmost);
      std::string text = "no number of points and no temperature limit will reach it";
      if (!changes.empty()) {
        text += fmt::format("; even with {}, U is {}, led by {}", changes, shown(utmost->expanded),
                            utmost->dominant);
      }
      table.add_row({"", "", text});
    }
    any = true;
  }
  return any ? table.str(kForecastIndent) : "";
}

std::string footer(const Forecast& forecast) {
  TextTable table;
  for (const Diagnostic& each : forecast.diagnostics)
    table.add_row({each.heading() + ":", each.line()});
  Result all;
  for (const CharacteristicForecast& own : forecast.characteristics)
    all.characteristics.push_back(own.result);
  if (const auto coverage = coverage_phrase(all)) {
    table.add_row({"Coverage", fmt::format("{}, from {} Monte Carlo trials with seed {}", *coverage,
                                           forecast.trials, forecast.seed)});
    table.add_row({"Not in U", joined(all_left_out(all), "; ")});
  }
  table.add_row({"Assumed", joined(forecast.assumptions, "; ")});
  return table.str(kForecastIndent);
}

Json remedy_json(const Remedy& remedy) {
  Json points;
  for (const auto& [element, count] : remedy.points) points.set(element, count);
  return Json::object({{"points", points},
                       {"probe_points", remedy.probe_points},
                       {"temperature_limit_k", remedy.temperature_limit_k},
                       {"scale_temperature_limit_k", remedy.scale_temperature_limit_k},
                       {"U", remedy.expanded},
                       {"dominant", remedy.dominant},
                       {"text", remedy_phrase(remedy)}});
}

Json forecast_json(const CharacteristicForecast& own, Unit unit) {
  const CharacteristicResult& result = own.result;
  Json json = Json::object({{"name", result.plan.name},
                            {"kind", name_of(result.plan.kind)},
                            {"status", result.ok() ? "ok" : result.failure}});
  if (!result.ok()) return json;
  const Estimate& estimate = result.estimate;
  json.set("unit", unit_name(result.plan.kind, unit));
  json.set("u_repeat", estimate.u_repeat).set("u", estimate.u).set("U", estimate.expanded);
  json.set("k", estimate.k).set("dof", result.freedom).set("coverage", estimate.coverage);
  json.set("U_over_T", own.ratio).set("budget", Json::array_of(estimate.budget, term_json));
  if (!estimate.budget.empty()) json.set("dominant", estimate.budget[0].name());
  json.set("left_out", result.left_out);
  if (!own.advice) return json;
  return json.set(
      "target",
      Json::object({{"U", own.advice->target},
                    {"reached", own.advice->reached},
                    {"remedies", Json::array_of(own.advice->remedies, remedy_json)},
                    {"utmost", own.advice->utmost ? remedy_json(*own.advice->utmost) : Json()}}));
}

}  // namespace

std::string remedy_phrase(const Remedy& remedy) {
  std::map<int, std::vector<std::string>> elements;
  for (const auto& [element, count] : remedy.points) elements[count].push_back(element);
  std::vector<std::string> parts;
  parts.reserve(elements.size() + 2);
  for (const auto& [count, names] : elements) {
    parts.push_back(fmt::format("{} points on {}", count, joined(names, " and ")));
  }
  if (remedy.probe_points)
    parts.push_back(fmt::format("{} points on the reference sphere", *remedy.probe_points));
  const auto& part_k = remedy.temperature_limit_k;
  const auto& scale_k = remedy.scale_temperature_limit_k;
  if (part_k || scale_k) {
    parts.push_back(
        fmt::format("the temperature of {} within ±{} K",
                    joined({part_k ? "the part" : "", scale_k ? "the scales" : ""}, " and "),
                    part_k ? *part_k : *scale_k));
  }
  return joined(parts, ", ");
}

std::string forecast_amount(double number, const CharacteristicResult& result, Unit unit,
                            int digits) {
  return with_symbol(format_significant(number, digits), symbol_of(result.plan.kind, unit));
}

std::string format_forecast(const Forecast& forecast) {
  return joined(
      {printable(forecast.plan) + '\n', overview(forecast), targets(forecast), footer(forecast)},
      "\n");
}

Json to_json(const Forecast& forecast) {
  const Json characteristics =
      Json::array_of(forecast.characteristics, forecast_json, forecast.unit);
  return with_diagnostics(Json::object({{"format", kForecastFormat},
                                        {"plan", forecast.plan},
                                        {"version", software_version()},
                                        {"unit", name_of(forecast.unit)},
                                        {"sensor", forecast.tactile ? "tactile" : "image"},
                                        {"trials", forecast.trials},
                                        {"seed", forecast.seed},
                                        {"assumptions", forecast.assumptions},
                                        {"characteristics", characteristics}}),
                          forecast.diagnostics);
}

}  // namespace sigmaray
