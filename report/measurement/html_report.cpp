#include "report/measurement/html_report.h"

#include <fmt/core.h>

#include "report/measurement/html_charts.h"
#include "report/measurement/result_html.h"
#include "report/text/phrases.h"
#include "report/text/rounding.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxListedRows = 100;
constexpr std::size_t kMaxValueRows = 50;
constexpr std::size_t kMaxLeftOut = 50;
constexpr std::ptrdiff_t kMaxWordings = 4;  // of one fact
constexpr std::string_view kOtherWordings = "something else";

bool is_doubtful(const Result& result) { return result.verdict() >= Verdict::kUndecided; }

Html value_cell(const CharacteristicResult& item, Unit unit) {
  if (!item.ok()) return html::badge(html::Tone::kBad, "FAILED");
  const Html value =
      html::tag("div", "value", format_estimate(item.estimate, symbol_of(item.plan.kind, unit)));
  const Verdict verdict = item.verdict();
  return verdict < Verdict::kUndecided ? value : value + html::tag("div", html::badge(verdict));
}

}  // namespace

void MeasurementReport::Listed::add(const std::vector<Html>& row) {
  if (++count <= kMaxListedRows) table.add_row(row);
}

Html MeasurementReport::Listed::html() const {
  if (count <= kMaxListedRows) return table.html();
  return html::note(fmt::format("Shortened: the first {} of {}.", kMaxListedRows, count)) +
         table.html();
}

MeasurementReport::MeasurementReport(const Plan& plan, ReportOrigin origin)
    : origin_(std::move(origin)),
      unit_(plan.unit),
      summary_(plan.characteristics),
      failed_{html::Table({{"Image"}, {"No.", html::kNumber}, {"Reason"}})},
      not_conforming_{html::Table({{"Image"},
                                   {"No.", html::kNumber},
                                   {"Characteristic"},
                                   {"Value ± U", html::kNumber},
                                   {"Limits", html::kNumber},
                                   {"Decision"}})} {}

bool MeasurementReport::shows(const Result& result) const {
  return result.error.empty() && (!first_ || (!doubtful_ && is_doubtful(result)));
}

void MeasurementReport::add(const Result& result) {
  summary_.add(result);
  if (summary_.count() == 1) first_name_ = result.image;
  last_name_ = result.image;
  last_error_ = result.error;
  if (shows(result)) {
    const Shown shown{summary_.count(), result};
    if (!first_) first_ = shown;
    if (is_doubtful(result)) doubtful_ = shown;
  }
  list(result);
  diagnostics_.add_frame(result);
  tally_basis(result);
}

void MeasurementReport::illustrate(const Html& pictures) {
  for (std::optional<Shown>* shown : {&first_, &doubtful_}) {
    if (*shown && (*shown)->number == summary_.count()) (*shown)->pictures = pictures;
  }
}

void MeasurementReport::list(const Result& result) {
  const std::string number = std::to_string(summary_.count());
  std::vector<Html> values{result.image, number};
  std::vector<std::string> failures;
  for (const CharacteristicResult& item : result.characteristics) {
    if (values_.size() < kMaxValueRows) values.push_back(value_cell(item, unit_));
    if (!item.ok()) {
      failures.push_back(item.plan.name + ": " + item.failure);
    } else if (item.verdict() >= Verdict::kUndecided) {
      not_conforming_.add({result.image, number, item.plan.name,
                           format_estimate(item.estimate, symbol_of(item.plan.kind, unit_)),
                           html::limits_phrase(item.plan, unit_), html::badge(item.verdict())});
    }
  }
  if (values_.size() < kMaxValueRows) {
    values.resize(2 + summary_.series().size(), html::badge(html::Tone::kBad, "FAILED"));
    values_.push_back(std::move(values));
  }
  if (result.complete()) return;
  std::string reason = failures.empty() ? result.error : failures.front();
  if (failures.size() > 1) reason += fmt::format(" (and {} more)", failures.size() - 1);
  failed_.add({result.image, number, html::failure_cell(reason)});
}

void MeasurementReport::tally_basis(const Result& result) {
  if (result.error.empty()) ++read_;
  for (const std::string& source : all_left_out(result)) {
    if (std::ranges::count(left_out_, source) > 0 || left_out_.size() > kMaxLeftOut) continue;
    left_out_.push_back(left_out_.size() < kMaxLeftOut ? source : "and more (shortened)");
  }
  for (const auto& stated : html::basis_of(result)) {
    const auto find = [&](std::string_view text) {
      return std::ranges::find_if(basis_, [&](const Fact& fact) {
        return fact.label == stated.first && fact.text == text;
      });
    };
    const bool full = std::ranges::count(basis_, stated.first, &Fact::label) >= kMaxWordings;
    const std::string text(full && find(stated.second) == basis_.end() ? kOtherWordings
                                                                       : stated.second);
    if (find(text) == basis_.end()) basis_.push_back({stated.first, text});
    ++find(text)->count;
  }
}

ReportFacts MeasurementReport::batch_basis() const {
  ReportFacts facts;
  for (const auto& [label, text, count] : basis_) {
    if (text.empty()) continue;
    const std::string line =
        count == read_ ? text : fmt::format("{} (in {} of {} measurements)", text, count, read_);
    const auto same = std::ranges::find(facts, label, &ReportFacts::value_type::first);
    if (same == facts.end()) {
      facts.emplace_back(label, line);
    } else {
      same->second += "; " + line;
    }
  }
  return facts;
}

html::Page MeasurementReport::single_page() const {
  html::Page page{.title = "Measurement report", .subject = first_name_, .body = cut_short_};
  if (!first_) {
    page.body += html::banner(html::Tone::kBad, "Nothing was measured", last_error_);
    return page;
  }
  const Result& result = first_->result;
  VerdictCounts counts;
  for (const CharacteristicResult& item : result.characteristics) counts.add(item.verdict());
  Diagnostics diagnostics = result.diagnostics;
  diagnostics.merge(run_diagnostics_);
  page.body += html::verdict_banner(counts, "Characteristics") +
               html::section("Results", html::results_table(result)) +
               html::warnings_section(diagnostics) + html::left_out_section(all_left_out(result)) +
               html::decision_rule_section(summary_.series().at(0).plan.rule) +
               html::section(result.from_image ? "Picture" : "Points", first_->pictures) +
               html::section("Elements", html::elements_table(result)) +
               html::section("Edge profiles", html::profile_cards(result)) +
               html::section("Uncertainty budgets", html::budget_cards(result));
  page.basis = html::basis_of(result);
  return page;
}

std::string MeasurementReport::finish() {
  return html::document(summary_.count() > 1 ? batch_page() : single_page(), origin_);
}

}  // namespace sigmaray
