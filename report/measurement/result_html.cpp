#include "report/measurement/result_html.h"

#include <fmt/core.h>

#include <map>

#include "report/measurement/html_charts.h"
#include "report/measurement/overlay.h"
#include "report/text/phrases.h"
#include "report/text/rounding.h"

namespace sigmaray::html {
namespace {

std::string_view words_for(Verdict verdict) {
  constexpr std::array kWords{"no tolerance", "conforming", "undecided", "nonconforming",
                              "failed to measure"};
  return kWords.at(static_cast<std::size_t>(verdict));
}

// As typed, without the noise of adding a deviation to a nominal.
std::string limit_text(double limit) {
  std::string text = format_decimals(limit, std::clamp(decimals_for(limit, 11), 1, 12));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

Html tolerance_cell(const CharacteristicResult& item, Unit unit) {
  const CharacteristicPlan& plan = item.plan;
  Html cell;
  if (plan.tolerance)
    cell = tolerance_bar(item.estimate, *plan.tolerance, tone_of(item.verdict()), plan.rule);
  cell += tag("small", limits_phrase(plan, unit));
  if (plan.nominal) cell += tag("small", "nominal " + limit_text(*plan.nominal));
  return tag("div", "limits", cell);
}

Html decision_cell(const CharacteristicResult& item) {
  if (!item.decision) return tag("small", words_for(Verdict::kNone));
  const std::string phrase = decision_phrase(item);
  Html cell = badge(item.verdict());
  for (std::size_t from = phrase.find('(') + 1; from < phrase.size();) {  // a line for each figure
    const std::size_t end = phrase.find_first_of(",)", from);
    cell += tag("small", phrase.substr(from, end - from));
    from = end + 2;
  }
  return cell;
}

// What stands between backticks is a command or a key.
Html with_code(std::string_view text) {
  Html whole;
  for (bool code = false; !text.empty(); code = !code) {
    const std::string_view part = text.substr(0, text.find('`'));
    whole += code ? tag("code", part) : Html(part);
    text.remove_prefix(std::min(part.size() + 1, text.size()));
  }
  return whole;
}

Html level_paragraph(const Result& result) {
  if (!result.level) return {};
  constexpr std::array kMeanings{" U allows for an unknown light, lens and camera.",
                                 " U rests on the optics that the plan declares.",
                                 " U rests on the calibration with a part of known size."};
  Html text = tag("strong", fmt::format("Level of U: {}.", level_phrase(*result.level))) +
              kMeanings.at(static_cast<std::size_t>(*result.level) - 1);
  if (!result.narrow_by.empty())
    text += with_code(" It is narrowed most by " + result.narrow_by + ".");
  return tag("p", text);
}

Html budget_card(const CharacteristicResult& item, Unit unit) {
  const Estimate& estimate = item.estimate;
  const std::string_view symbol = symbol_of(item.plan.kind, unit);
  const auto amount = [&](double u) { return with_symbol(format_significant(u), symbol); };
  double variance = 0;
  for (const Contribution& part : estimate.budget) variance += square(part.u);
  Table table({{"Source"}, {"u", kNumber}, {"Share of u²", kNumber}, {"", kNumber}});
  for (const Contribution& row : estimate.budget) {
    const double u = row.u;
    const double share = variance > 0 ? square(u) / variance : 0;
    const int decimals = std::min(decimals_for(u), decimals_for(estimate.u) + 2);
    table.add_row({row.name(), with_symbol(format_decimals(u, decimals), symbol),
                   format_decimals(100 * share, 1) + " %", share_bar(share)});
  }
  std::string sums = fmt::format("u = {}, k = {}, U = {}", amount(estimate.u),
                                 format_decimals(estimate.k, 2), amount(estimate.expanded));
  if (item.freedom && *item.freedom < 1000) sums += fmt::format("; ν = {:.0f}", *item.freedom);
  Html card = tag("h3", item.plan.name) + note(sums) + table.html();
  if (item.plan.uncorrected_bias != 0) {
    card += note(
        fmt::format("U covers an uncorrected bias of {}.", amount(item.plan.uncorrected_bias)));
  }
  if (!item.left_out.empty()) card += note("Not in this U: " + joined(item.left_out, "; "));
  const TrialHistogram& trials = estimate.histogram;
  // Where the interval is not read off the trials, as for form, their histogram would mislead.
  if (estimate.lower < trials.from || estimate.upper > trials.to) return tag("div", "card", card);
  card +=
      histogram_chart(trials, {estimate.lower, estimate.upper},
                      fmt::format("Trials ({}); dashed: the coverage interval", symbol), {326, 62});
  return tag("div", "card", card);
}

}  // namespace

Tone tone_of(Verdict verdict) {
  constexpr std::array kTones{Tone::kNeutral, Tone::kGood, Tone::kDoubtful, Tone::kBad, Tone::kBad};
  return kTones.at(static_cast<std::size_t>(verdict));
}

Html badge(Verdict verdict) { return badge(tone_of(verdict), words_for(verdict)); }

Html verdict_banner(const VerdictCounts& counts, std::string_view things) {
  constexpr std::array kVerdicts{"Measured, with no tolerance to decide on", "Conforming",
                                 "Undecided", "Nonconforming", "Not measured in full"};
  std::vector<std::string> parts;
  for (const Verdict verdict : {Verdict::kConforming, Verdict::kUndecided, Verdict::kNonconforming,
                                Verdict::kFailed, Verdict::kNone}) {
    if (counts.of(verdict) == 0) continue;
    parts.push_back(fmt::format("{} {}{}", counts.of(verdict),
                                verdict == Verdict::kNone ? "with " : "", words_for(verdict)));
  }
  return banner(tone_of(counts.gravest()), kVerdicts.at(static_cast<std::size_t>(counts.gravest())),
                fmt::format("{}: {}.", things, joined(parts, ", ")));
}

std::string limits_phrase(const CharacteristicPlan& plan, Unit unit) {
  const auto [lower, upper] = plan.tolerance.value_or(Tolerance{});
  if (!lower && !upper) return {};
  const std::string text = !lower   ? "≤ " + limit_text(*upper)
                           : !upper ? "≥ " + limit_text(*lower)
                                    : limit_text(*lower) + " to " + limit_text(*upper);
  return with_symbol(text, symbol_of(plan.kind, unit));
}

Html failure_cell(std::string_view reason) { return badge(Tone::kBad, "FAILED") + " " + reason; }

Html overlay_figure(const ImageView& image, Result result, std::size_t view) {
  std::erase_if(result.elements,
                [&](const ElementResult& element) { return element.view != view; });
  return figure(picture(draw_marked_image(image, result), "The image with its rays and fits"),
                fmt::format("{} × {} pixels, {} bits; grey noise {} of 255. The grey values are "
                            "stretched for display.",
                            image.width, image.height, result.bits,
                            format_significant(result.noise.sd_grey)));
}

Html results_table(const Result& result) {
  Table table({{"Characteristic"},
               {"Value ± U", kNumber},
               {"k", kNumber},
               {"Tolerance", kNumber},
               {"Decision"}});
  for (const CharacteristicResult& item : result.characteristics) {
    const CharacteristicPlan& plan = item.plan;
    const Html name =
        plan.name + tag("small", joined({method_phrase(plan), outlier_phrase(item)}, "; "));
    if (!item.ok()) {
      table.add_row({name, failure_cell(item.failure)});
      continue;
    }
    table.add_row({name, format_estimate(item.estimate, symbol_of(plan.kind, result.unit)),
                   format_decimals(item.estimate.k, 2), tolerance_cell(item, result.unit),
                   decision_cell(item)});
  }
  const auto coverage = coverage_phrase(result);
  if (!coverage) return table.html();
  return table.html() +
         note(fmt::format("U is the expanded uncertainty for a coverage probability "
                          "of {}, and k is U over the standard uncertainty u.",
                          *coverage)) +
         level_paragraph(result);
}

Html elements_table(const Result& result) {
  Table table({{"Element"},
               {"Kind"},
               {result.from_image ? "Rays used" : "Points used", kNumber},
               {"Not used"}});
  for (const ElementResult& element : result.elements) {
    std::map<RayStatus, int> unused;
    for (const PointResult& point : element.points) ++unused[point.status];
    const int used = element.ok() ? unused[RayStatus::kOk] : 0;
    unused.erase(RayStatus::kOk);
    std::vector<std::string> reasons{element.failure};
    for (const auto& [status, count] : unused) {
      reasons.push_back(fmt::format("{}: {}", name_of(status), count));
    }
    const std::string text = joined(reasons, "; ");
    table.add_row({element.name, name_of(element.kind),
                   fmt::format("{} of {}", used, element.points.size()),
                   element.ok() ? Html(text.empty() ? "none" : text) : failure_cell(text)});
  }
  return table.html();
}

Html budget_cards(const Result& result) {
  Html cards;
  for (const CharacteristicResult& item : result.characteristics) {
    if (item.ok()) cards += budget_card(item, result.unit);
  }
  return cards.empty() ? cards : tag("div", "cards", cards);
}

}  // namespace sigmaray::html
