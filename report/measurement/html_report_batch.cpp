#include <fmt/core.h>

#include "report/measurement/html_charts.h"
#include "report/measurement/html_report.h"
#include "report/measurement/result_html.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace html {
namespace {

Html verdicts_cell(const VerdictCounts& counts) {
  Html cell;
  for (const Verdict verdict :
       {Verdict::kConforming, Verdict::kUndecided, Verdict::kNonconforming, Verdict::kFailed}) {
    if (counts.of(verdict) == 0) continue;
    cell += tag("div", badge(verdict) + fmt::format(" {}", counts.of(verdict)));
  }
  return cell.empty() ? tag("small", "no tolerance") : cell;
}

Html summary_table(const BatchSummary& batch, Unit unit) {
  Table table({{"Characteristic"},
               {"Unit", kNumber},
               {"n", kNumber},
               {"Mean", kNumber},
               {"s", kNumber},
               {"Least", kNumber},
               {"Greatest", kNumber},
               {"Largest U", kNumber},
               {"Decisions", kNumber}});
  for (const CharacteristicSeries& series : batch.series()) {
    const Html name = series.plan.name + tag("small", limits_phrase(series.plan, unit));
    if (series.count == 0) {
      table.add_row({name, failure_cell("in every measurement")});
      continue;
    }
    const auto shown = [&](double number) {
      return format_decimals(number, decimals_for(series.largest_expanded));
    };
    const auto freedom = static_cast<double>(series.count - 1);
    table.add_row({name, symbol_of(series.plan.kind, unit), std::to_string(series.count),
                   shown(series.mean),
                   freedom > 0 ? format_significant(std::sqrt(series.squares / freedom)) : "",
                   shown(series.all.values.lower), shown(series.all.values.upper),
                   shown(series.largest_expanded), verdicts_cell(series.verdicts)});
  }
  return table.html() + note(
                            "The figures are of the n values that were measured; s is their "
                            "standard deviation, and U the expanded uncertainty of one value.");
}

Html trend_cards(const BatchSummary& batch, Unit unit) {
  Html cards;
  for (const CharacteristicSeries& series : batch.series()) {
    if (series.count == 0) continue;
    const std::string title =
        fmt::format("{} ({})", series.plan.name, symbol_of(series.plan.kind, unit));
    cards += tag("div", "card", tag("h3", title) + trend_chart(series, batch));
  }
  if (cards.empty()) return cards;
  std::string key =
      "Each value with its coverage interval, by the measurement's number: red where "
      "nonconforming, amber where undecided, and a cross above where it failed. Limits far from "
      "the values are not drawn.";
  if (batch.per_bin() > 1) {
    key += fmt::format(" Shortened: each mark spans the least to the greatest of {} measurements.",
                       batch.per_bin());
  }
  return tag("div", "cards", cards) + note(key);
}

}  // namespace
}  // namespace html

Html MeasurementReport::values_tables() const {
  constexpr std::size_t kPerTable = 3;
  const std::vector<CharacteristicSeries>& series = summary_.series();
  Html tables;
  if (values_.size() < summary_.count()) {
    tables = html::note(fmt::format("Shortened: the first {} of {} measurements.", values_.size(),
                                    summary_.count()));
  }
  for (std::size_t first = 0; first < series.size(); first += kPerTable) {
    const std::size_t end = std::min(first + kPerTable, series.size());
    std::vector<html::Table::Column> columns{{"Image"}, {"No.", html::kNumber}};
    for (std::size_t i = first; i < end; ++i)
      columns.push_back({series[i].plan.name, html::kNumber});
    html::Table table(columns);
    for (const std::vector<Html>& values : values_) {
      std::vector<Html> row{values[0], values[1]};
      for (std::size_t i = first; i < end; ++i) row.push_back(values[2 + i]);
      table.add_row(row);
    }
    tables += table.html();
  }
  return tables;
}

html::Page MeasurementReport::batch_page() const {
  using html::section;
  Diagnostics diagnostics = diagnostics_.summary(summary_.count());
  diagnostics.merge(run_diagnostics_);
  Html body = cut_short_ +
              html::verdict_banner(
                  summary_.parts(),
                  fmt::format("{} measurements, each by its gravest result", summary_.count())) +
              section("Summary", html::summary_table(summary_, unit_)) +
              html::warnings_section(diagnostics) +
              section("Trends", html::trend_cards(summary_, unit_)) +
              section("Not measured in full", failed_.html()) +
              section("Nonconforming or undecided", not_conforming_.html()) +
              html::decision_rule_section(summary_.series().at(0).plan.rule) +
              html::left_out_section(left_out_);
  const auto in_full = [](const Shown& shown, std::string_view which) {
    const Result& result = shown.result;
    return section(fmt::format("No. {}, {}: {}", shown.number, which, result.image),
                   html::results_table(result) + html::bullets_of(result.diagnostics) +
                       shown.pictures + html::elements_table(result)) +
           section(fmt::format("Edge profiles of No. {}", shown.number),
                   html::profile_cards(result)) +
           section(fmt::format("Uncertainty budgets of No. {}", shown.number),
                   html::budget_cards(result));
  };
  if (first_) body += in_full(*first_, "the first that was read");
  if (first_ && doubtful_ && doubtful_->number != first_->number) {
    body += in_full(*doubtful_, "the first that needs attention");
  }
  body += section("Values", values_tables());
  ReportFacts basis = batch_basis();
  basis.emplace_back("Shortened", "pictures, profiles and budgets are of two measurements at most");
  return {"Batch report", fmt::format("{} to {}", first_name_, last_name_), body, basis};
}

}  // namespace sigmaray
