#include "inspection/evaluation/edge_offsets.h"

#include <algorithm>
#include <cmath>

#include "core/formats/transfer_toml.h"

namespace sigmaray {
namespace {

std::optional<EdgeCalibration> choose_edge(const Plan& plan,
                                           const std::optional<Calibration>& calibration,
                                           Result& result) {
  if (!calibration || !calibration->edge) return std::nullopt;
  EdgeCalibration edge = *calibration->edge;
  if (edge.criterion != plan.criterion) {
    result.diagnostics.add("edge-calibration-not-used",
                           "the edge calibration is not used: it is for {}, not {}",
                           name_of(edge.criterion), name_of(plan.criterion));
    return std::nullopt;
  }
  if (const Transfer gamma = plan.optics.gamma.value_or(Transfer{}); edge.decoded != gamma) {
    result.diagnostics.add("edge-calibration-not-used",
                           "the edge calibration is not used: it was made with gamma = {}, not {}",
                           format_transfer(edge.decoded), format_transfer(gamma));
    return std::nullopt;
  }
  if (const std::string_view light = name_of(plan.optics.light);
      !light.empty() && !edge.light.empty() && light != edge.light) {
    result.diagnostics.add(
        "edge-calibration-not-used",
        "the edge calibration is not used: it was made with light = \"{}\", not \"{}\"", edge.light,
        light);
    return std::nullopt;
  }
  if (!edge.conditions.shape) {
    result.left_out.emplace_back(
        "edges unlike the target's (the calibration has no profile; repeat it)");
  }
  if (calibration->grid && !edge.provenance.date.empty() &&
      edge.provenance.date < calibration->grid->provenance.date) {
    result.diagnostics.add(
        "edge-calibration-outdated",
        "the edge calibration is older than the grid, which widens U; run `calibrate edge` again");
    // All of the offset may be the earlier scale's error.
    edge.u_px = std::hypot(edge.u_px, edge.offset_px, unknown_offset_u_px(edge.conditions));
  }
  result.calibration.edge_offset =
      fmt::format("{:+.3f} px toward the bright side, calibrated {} and corrected",
                  std::round(edge.offset_px * 1e3) / 1e3 + 0.0,  // never -0
                  edge.provenance.date.substr(0, 10));
  return edge;
}

std::string describe_uncalibrated(const OpticsPlan& optics, std::optional<EdgeLevel> level) {
  if (level != EdgeLevel::kDeclared)
    return "not calibrated, so it is bounded from each edge's width and profile";
  return optics.light == Light::kCollimated
             ? "not calibrated, but corrected for the light's coherence from each edge's profile"
             : "not calibrated, but bounded from the declared optics";
}

}  // namespace

EdgeOffsets edge_offsets(const Plan& plan, const std::optional<Calibration>& calibration,
                         double unit_per_pixel, std::span<const ImagePoints> views,
                         Result& result) {
  const BenchKnowledge bench{plan.optics, plan.optics.wall_px(unit_per_pixel),
                             choose_edge(plan, calibration, result)};
  EdgeOffsets offsets(views.size());
  std::optional<EdgeLevel> least;
  for (const ElementPlan& element : plan.elements) {
    if (!element.joins.empty()) continue;
    const ImagePoints& view = views[element.view];
    std::vector<EdgeOffset>& own = offsets[element.view];
    const bool measured = view.elements[own.size()].failure.empty();
    own.push_back(edge_offset_of(bench, view, own.size(), is_closed(element), result.diagnostics));
    if (measured) least = std::min(own.back().level, least.value_or(EdgeLevel::kCalibrated));
  }
  result.level = least;
  if (!bench.calibration)
    result.calibration.edge_offset = describe_uncalibrated(plan.optics, least);
  return offsets;
}

}  // namespace sigmaray
