#include <fmt/core.h>

#include "report/measurement/result_html.h"
#include "report/text/phrases.h"

namespace sigmaray::html {

Html decision_rule_section(DecisionRule rule) {
  const std::string words =
      rule == DecisionRule::kInterval
          ? "By ISO 14253-1:2013, a characteristic is conforming where its whole coverage interval "
            "lies within the limits, nonconforming where none of it does, and undecided otherwise."
          : "By ISO 14253-1:2017, a characteristic is conforming where its probability of "
            "conformity is at least 95 %, nonconforming where it is at most 5 %, and undecided "
            "otherwise. A value with a lopsided interval must also be clear of the guard bands.";
  return section(
      "Decision rule",
      tag("p", words + " On a bar, the upright lines are the limits and the mark is the value with "
                       "its interval; a value conforms in the green zone and is undecided in the "
                       "amber guard "
                       "bands. T is the width of the tolerance. What rests on a doubt is never "
                       "conforming."));
}

Html bullets_of(const Diagnostics& diagnostics) {
  std::vector<std::string> lines;
  for (const Diagnostic& each : diagnostics)
    lines.push_back((each.severity == Severity::kWarning ? "" : each.heading() + ": ") +
                    each.line());
  return bullets(lines);
}

Html warnings_section(const Diagnostics& diagnostics) {
  return section("Warnings", diagnostics.empty() ? tag("p", "None.") : bullets_of(diagnostics));
}

Html left_out_section(const std::vector<std::string>& sources) {
  if (sources.empty()) return {};
  return section("What U leaves out", bullets(sources));
}

ReportFacts trial_facts(const Result& result) {
  return {{"Coverage", coverage_phrase(result).value_or("")},
          {"Monte Carlo", fmt::format("{} trials, seed {}", result.trials, result.seed)}};
}

ReportFacts basis_of(const Result& result) {
  if (!result.error.empty()) return {};
  ReportFacts basis;
  if (result.from_image) {
    const auto& [kind, version, description] = result.model;
    const auto& [file, scale, edge_offset] = result.calibration;
    std::vector<std::string> camera;
    for (const auto& [name, value] : result.camera) camera.push_back(name + " " + value);
    basis = {{"Method", fmt::format("{} edges, measurement type \"{}\"", name_of(result.criterion),
                                    result.type)},
             {"Camera", joined(camera, ", ")},
             {"Calibration", file.empty() ? "no calibration file" : file},
             {"Axes", result.axes},
             {"Scale", scale},
             {"Level of U", result.level ? level_phrase(*result.level) : ""},
             {"Edge offset", edge_offset},
             {"Noise source",
              joined({std::string(name_of(result.noise.source)), result.noise.description}, ": ")},
             {"Model",
              joined({version ? fmt::format("{}, version {}", kind, *version) : kind, description},
                     ": ")}};
  } else {
    basis = {{"Method", "geometric fits to points that were measured elsewhere"}};
  }
  if (result.temperature_c) {
    basis.emplace_back("Thermal",
                       fmt::format("corrected from {} °C to 20 °C", *result.temperature_c));
  }
  for (auto& fact : trial_facts(result)) basis.push_back(std::move(fact));
  return basis;
}

}  // namespace sigmaray::html
