// A verification as text and as JSON.

#include <fmt/core.h>

#include <array>

#include "report/measurement/result_json.h"
#include "report/measurement/result_table.h"
#include "report/studies/verification_report.h"
#include "report/text/phrases.h"
#include "report/text/rounding.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

constexpr int kTableIndent = 2;

Json pair_of(Interval limits) { return Json::array({limits.lower, limits.upper}); }

Json& add_scatter(Json& json, const Comparison& scatter) {
  json.set("predicted", scatter.predicted).set("observed", scatter.observed);
  return json.set("ratio", scatter.ratio).set("limits", pair_of(scatter.limits));
}

Json reference_json(const ReferenceCheck& check) {
  return Json::object({{"value", check.reference.value},
                       {"u_reference", check.reference.u},
                       {"u_workpiece", check.reference.u_workpiece},
                       {"bias", check.bias},
                       {"s", check.sd},
                       {"k", check.k},
                       {"U_iso_15530_3", check.expanded},
                       {"U_stated", check.stated_expanded},
                       {"frames_held", check.frames_held},
                       {"held", check.held}});
}

Json characteristic_json(const VerifiedCharacteristic& item, Unit unit) {
  Json json = Json::object({{"name", item.plan.name},
                            {"status", item.failure.empty() ? "ok" : item.failure},
                            {"frames", item.scatter.frames}});
  if (item.failure.empty()) {
    json.set("unit", unit_name(item.plan.kind, unit));
    add_scatter(json.set("mean", item.scatter.mean), item.scatter);
  }
  if (item.reference) json.set("reference", reference_json(*item.reference));
  return json.set("verdict", name_of(item.verdict));
}

Json element_json(const VerifiedElement& element) {
  Json points = Json::array();
  for (const VerifiedPoint& point : element.points) {
    Json json = Json::object({{"ray", point.ray}, {"frames", point.scatter.frames}});
    points.push(add_scatter(json, point.scatter));
  }
  return Json::object({{"name", element.name}, {"points", points}});
}

Json summary_json(const PointSummary& points) {
  Json json = Json::object({{"count", points.count}, {"not_counted", points.not_counted}});
  if (points.count > 0) {
    json.set("median_ratio", points.median_ratio).set("limits", pair_of(points.limits));
    json.set("mean_miss", points.mean_miss).set("share_inside", points.share_inside);
    json.set("too_small", points.too_small);
  }
  return json.set("verdict", name_of(points.verdict));
}

std::string ratio_table(const Verification& verification) {
  TextTable table({{"Characteristic"},
                   {"Frames", kRight},
                   {"Predicted", kRight},
                   {"Observed", kRight},
                   {"Ratio", kRight},
                   {fmt::format("{:.0f} % limits", 100 * kRatioConfidence)},
                   {"Verdict"}});
  for (const auto& [plan, failure, scatter, verdict, reference] : verification.characteristics) {
    if (!failure.empty()) {
      table.add_row({plan.name, "FAILED: " + failure});
      continue;
    }
    const std::string_view symbol = symbol_of(plan.kind, verification.first.unit);
    table.add_row({plan.name, std::to_string(scatter.frames),
                   with_symbol(format_significant(scatter.predicted, 3), symbol),
                   with_symbol(format_significant(scatter.observed, 3), symbol),
                   format_decimals(scatter.ratio, 2), ratio_range(scatter.limits),
                   std::string(name_of(verdict))});
  }
  if (const PointSummary& points = verification.points; points.count > 0) {
    table.add_row({"(all points)", std::to_string(points.frames), "", "",
                   format_decimals(points.median_ratio, 2), ratio_range(points.limits),
                   std::string(name_of(points.verdict))});
  }
  return table.str(kTableIndent);
}

// With a blank line after it; empty without references.
std::string reference_table(const Verification& verification) {
  TextTable table({{"Characteristic"},
                   {"Reference", kRight},
                   {"Bias", kRight},
                   {"U, ISO 15530-3", kRight},
                   {"U, stated", kRight},
                   {"Reference held"}});
  bool any = false;
  for (const VerifiedCharacteristic& item : verification.characteristics) {
    if (!item.reference) continue;
    any = true;
    const ReferenceCheck& check = *item.reference;
    const std::string_view symbol = symbol_of(item.plan.kind, verification.first.unit);
    const int decimals = decimals_for(std::min(check.expanded, check.stated_expanded));
    const auto cell = [&](double number) {
      return with_symbol(format_decimals(number, decimals), symbol);
    };
    table.add_row({item.plan.name, cell(check.reference.value), cell(check.bias),
                   cell(check.expanded), cell(check.stated_expanded),
                   fmt::format("{}: in {} of {} frames", check.held ? "yes" : "NO",
                               check.frames_held, check.frames)});
  }
  return any ? table.str(kTableIndent) + "\n" : "";
}

std::string points_sentence(const PointSummary& points) {
  std::string text =
      fmt::format("{} of {} counted", points.count, points.count + points.not_counted);
  if (points.count == 0) return text;
  return text + fmt::format(
                    "; median ratio {:.2f}; mean miss {:.0f} %; {:.0f} % inside their limits; "
                    "{} too small on their own",
                    points.median_ratio, 100 * points.mean_miss, 100 * points.share_inside,
                    points.too_small);
}

}  // namespace

std::string verdict_sentence(Agreement verdict) {
  constexpr std::array kMeanings{
      "the predicted scatter is what the frames show",
      "some results scatter less than predicted, which is safe",
      "these frames neither confirm nor refute the prediction; take more",
      "some results scatter more than predicted, so do not rely on their U"};
  return fmt::format("{}: {}", name_of(verdict), kMeanings.at(static_cast<std::size_t>(verdict)));
}

Json to_json(const Verification& verification) {
  Json json = with_diagnostics(Json::object({{"format", kVerificationFormat},
                                             {"verdict", name_of(verification.verdict)},
                                             {"frames", verification.frames},
                                             {"duplicate_frames", verification.duplicate_frames},
                                             {"unusable_frames", verification.unusable_frames},
                                             {"unit", name_of(verification.first.unit)},
                                             {"confidence", kRatioConfidence},
                                             {"margin", pair_of(kPracticalMargin)},
                                             {"pass_range", pair_of(kPassRange)}}),
                               verification.diagnostics);
  add_provenance(json, verification.first);
  json.set("characteristics", Json::array_of(verification.characteristics, characteristic_json,
                                             verification.first.unit));
  json.set("points", summary_json(verification.points));
  return json.set("elements", Json::array_of(verification.elements, element_json));
}

std::string format_table(const Verification& verification) {
  TextTable notes;
  notes.add_row({"Verdict", verdict_sentence(verification.verdict)});
  notes.add_row({"Points", points_sentence(verification.points)});
  notes.add_row({"Rule", fmt::format("a ratio agrees if surely within {}, unless surely outside {}",
                                     ratio_range(kPassRange), ratio_range(kPracticalMargin))});
  for (const Diagnostic& each : verification.diagnostics)
    notes.add_row({each.heading() + ":", each.line()});
  return fmt::format("Predicted against observed scatter in {} frames\n\n{}\n{}{}\n{}",
                     verification.frames, ratio_table(verification), reference_table(verification),
                     notes.str(kTableIndent), format_footer(verification.first));
}

}  // namespace sigmaray
