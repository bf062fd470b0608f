#include "report/measurement/result_table.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "core/version.h"
#include "report/text/phrases.h"
#include "report/text/printable.h"
#include "report/text/rounding.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

constexpr int kIndent = 2;

std::string characteristics_table(const Result& result) {
  TextTable table({{"Characteristic"}, {"Value ± U"}, {"k", kRight}, {"u_repeat", kRight}, {""}});
  for (const CharacteristicResult& characteristic : result.characteristics) {
    const std::string& name = characteristic.plan.name;
    if (!characteristic.ok()) {
      table.add_row({name, "FAILED: " + characteristic.failure});
      continue;
    }
    const Estimate& estimate = characteristic.estimate;
    const std::string_view symbol = symbol_of(characteristic.plan.kind, result.unit);
    table.add_row({name, format_estimate(estimate, symbol), format_decimals(estimate.k, 2),
                   with_symbol(format_significant(estimate.u_repeat), symbol),
                   joined({decision_phrase(characteristic), method_phrase(characteristic.plan),
                           outlier_phrase(characteristic)},
                          "; ")});
  }
  return table.str(kIndent);
}

std::string budget_table(const Result& result) {
  TextTable table({{"Budget"}, {"u", kRight}, {"Shares of u²"}});
  for (const CharacteristicResult& characteristic : result.characteristics) {
    if (!characteristic.ok()) continue;
    const Estimate& estimate = characteristic.estimate;
    table.add_row({characteristic.plan.name,
                   with_symbol(format_significant(estimate.u),
                               symbol_of(characteristic.plan.kind, result.unit)),
                   shares_phrase(estimate)});
  }
  return coverage_phrase(result) ? table.str(kIndent) : "";
}

// "0-3, 17"; the JSON result has those that do not fit.
std::string ray_ranges(const std::vector<std::size_t>& rays) {
  constexpr std::size_t kMaxRanges = 8;
  std::vector<std::string> ranges;
  std::size_t first = 0;
  while (first < rays.size() && ranges.size() < kMaxRanges) {
    std::size_t last = first;
    while (last + 1 < rays.size() && rays[last + 1] == rays[last] + 1) ++last;
    ranges.push_back(last == first ? fmt::format("{}", rays[first])
                                   : fmt::format("{}-{}", rays[first], rays[last]));
    first = last + 1;
  }
  if (first < rays.size()) ranges.emplace_back("...");
  return joined(ranges, ", ");
}

void add_element(TextTable& table, const ElementResult& element, std::string_view noun) {
  std::map<RayStatus, std::vector<std::size_t>> rays_of;
  for (std::size_t ray = 0; ray < element.points.size(); ++ray) {
    rays_of[element.points[ray].status].push_back(ray);
  }
  const std::size_t used = element.ok() ? rays_of[RayStatus::kOk].size() : 0;
  rays_of.erase(RayStatus::kOk);

  std::vector<std::string> notes;
  if (!element.ok()) notes.push_back("FAILED: " + element.failure);
  for (const auto& [status, rays] : rays_of) {
    notes.push_back(fmt::format("{}: {} ({}{} {})", name_of(status), rays.size(), noun,
                                rays.size() == 1 ? "" : "s", ray_ranges(rays)));
  }
  if (notes.empty()) notes.emplace_back("none");
  table.add_row({element.name, std::string(name_of(element.kind)),
                 fmt::format("{} of {}", used, element.points.size()), notes.front()});
  for (std::size_t i = 1; i < notes.size(); ++i) table.add_row({"", "", "", notes[i]});
}

std::string elements_table(const Result& result) {
  TextTable table({{"Element"},
                   {"Kind"},
                   {result.from_image ? "Rays used" : "Points used", kRight},
                   {"Not used"}});
  for (const ElementResult& element : result.elements)
    add_element(table, element, result.from_image ? "ray" : "point");
  return table.str(kIndent);
}

// The covariance, as standard uncertainties and the strongest correlation.
std::string fits_table(const Result& result) {
  TextTable table({{"Fit"},
                   {"s", kRight},
                   {"ν", kRight},
                   {"u from"},
                   {"u(x)", kRight},
                   {"u(y)", kRight},
                   {"u(r), u(angle)", kRight},
                   {"Correlation"}});
  bool any = false;
  for (const ElementResult& element : result.elements) {
    if (!element.quality || !element.quality->covariance) continue;
    const FitQuality& quality = *element.quality;
    const auto& covariance = *quality.covariance;
    const bool line = element.kind == ShapeKind::kLine;
    const std::array<std::string_view, 3> names{"x", "y", line ? "angle" : "r"};
    const auto u = [&](std::size_t i) { return std::sqrt(covariance[i][i]); };
    double strongest = 0.005;
    std::string correlation = "none";
    for (const auto& [a, b] : {std::pair{0, 1}, {0, 2}, {1, 2}}) {
      const double r = covariance[a][b] / u(a) / u(b);
      if (!(std::abs(r) > strongest)) continue;
      strongest = std::abs(r);
      correlation = fmt::format("{}, {}: {:.3f}", names.at(a), names.at(b), r);
    }
    const std::string third =
        line ? format_significant(degrees(u(2))) + "°" : format_significant(u(2));
    table.add_row(
        {element.name,
         quality.residual_sd
             ? format_decimals(*quality.residual_sd, std::min(decimals_for(*quality.residual_sd),
                                                              decimals_for(u(0) + u(1)) + 1))
             : "",
         std::to_string(quality.freedom), quality.from_residuals ? "residuals" : "stated",
         format_significant(u(0)), format_significant(u(1)),
         element.kind == ShapeKind::kPoint ? "" : third, correlation});
    any = true;
  }
  return any ? table.str(kIndent) : "";
}

std::string heading(const Result& result) {
  if (!result.from_image) return printable(result.image) + '\n';
  std::vector<std::string> facts{fmt::format("{} bits", result.bits)};
  if (result.noise.sd_grey > 0) {
    facts.push_back(fmt::format("grey noise {} of 255", format_significant(result.noise.sd_grey)));
  }
  if (result.shift_px) {
    facts.push_back(fmt::format("plan shifted by ({}, {}) px",
                                format_decimals(result.shift_px->x, 1),
                                format_decimals(result.shift_px->y, 1)));
  }
  if (result.turn_deg)
    facts.push_back(fmt::format("turned by {}°", format_decimals(*result.turn_deg, 2)));
  facts.push_back(format_decimals(result.elapsed_ms, 1) + " ms");
  return fmt::format("{}\n  {}\n", printable(result.image), joined(facts, ", "));
}

}  // namespace

std::string format_table(const Result& result, const TableOptions& options) {
  TextTable messages;
  if (!result.error.empty()) {
    messages.add_row({"FAILED:", result.error});
    return printable(result.image) + '\n' + messages.str(kIndent);
  }
  if (result.verdict() != Verdict::kNone)
    messages.add_row({"Verdict:", std::string(name_of(result.verdict()))});
  if (result.level) messages.add_row({"Level of U:", level_phrase(result)});
  for (const Diagnostic& each : result.diagnostics)
    messages.add_row({each.heading() + ":", each.line()});
  return joined(
      {heading(result), characteristics_table(result), budget_table(result), elements_table(result),
       fits_table(result), messages.str(kIndent), options.footer ? format_footer(result) : ""},
      "\n");
}

std::string format_footer(const Result& result) {
  if (!result.error.empty()) return {};
  TextTable table;
  if (const auto coverage = coverage_phrase(result)) {
    table.add_row({"Coverage", fmt::format("{}, from {} Monte Carlo trials with seed {}", *coverage,
                                           result.trials, result.seed)});
  }
  const NoiseReport& noise = result.noise;
  const ModelReport& model = result.model;
  const std::string version = model.version ? fmt::format(", version {}", *model.version) : "";
  if (result.from_image) {
    table.add_row({"Noise", joined({std::string(name_of(noise.source)), noise.description}, ": ")});
    table.add_row({"Model", joined({model.kind + version, model.description}, ": ")});
  }
  const auto add = [&](const char* label, const std::string& text) {
    if (!text.empty()) table.add_row({label, text});
  };
  if (const auto rule = rule_of(result)) add("Decisions", std::string(description_of(*rule)));
  add("Axes", result.axes);
  add("Scale", result.calibration.scale);
  add("Edge offset", result.calibration.edge_offset);
  if (result.temperature_c)
    add("Thermal", fmt::format("corrected from {} °C to 20 °C", *result.temperature_c));
  add("Not in U", joined(all_left_out(result), "; "));
  const std::string edges =
      fmt::format("{} edges, measurement type \"{}\"", name_of(result.criterion), result.type);
  add("Method", fmt::format("Sigmaray {}, {}", software_version(),
                            result.from_image ? edges : "geometric least squares"));
  return table.str(kIndent);
}

}  // namespace sigmaray
