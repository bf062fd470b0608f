#include "inspection/evaluation/evaluate_views.h"

#include <fmt/core.h>

#include "inspection/evaluation/budget_terms.h"
#include "inspection/evaluation/image_budget_terms.h"

namespace sigmaray {
namespace {

// All but the elements.
Result merged(std::span<const ImagePoints> sightings) {
  Result result = sightings[0].result;
  for (const ImagePoints& sighting : sightings.subspan(1)) {
    result.image += " + " + sighting.result.image;
    result.elapsed_ms += sighting.result.elapsed_ms;
    if (!result.shift_px) result.shift_px = sighting.result.shift_px;
    result.diagnostics.merge(sighting.result.diagnostics);
    add_new(result.left_out, sighting.result.left_out);
  }
  return result;
}

std::optional<EdgeCalibration> choose_edge(const Plan& plan,
                                           const std::optional<Calibration>& calibration,
                                           Result& result) {
  result.calibration.edge_offset =
      "not calibrated, so a cautious term from blur, contrast and clipping stands in";
  if (!calibration || !calibration->edge) return std::nullopt;
  EdgeCalibration edge = *calibration->edge;
  if (edge.criterion != plan.criterion) {
    result.diagnostics.add("edge-calibration-not-used",
                           "the edge calibration is not used: it is for {}, not {}",
                           name_of(edge.criterion), name_of(plan.criterion));
    return std::nullopt;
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

void report_mapping(const PixelMapping& mapping, const MachinePoints& machine_points,
                    Result& result) {
  result.calibration.scale = mapping.description();
  result.diagnostics.merge(mapping.diagnostics());
  add_new(result.left_out, mapping.left_out());
  const auto outside = std::ranges::count_if(
      machine_points.origins,
      [&](const PointOrigin& origin) { return !mapping.covers(origin.point().position_px); });
  if (outside > 0) {
    result.diagnostics.add(
        "beyond-grid",
        "{} points lie beyond the calibration grid's dots, where the distortion is extrapolated",
        outside);
  }
}

}  // namespace

Result evaluate_sightings(const Plan& plan, const std::optional<Calibration>& calibration,
                          std::span<const ImagePoints> sightings, ThreadPool& pool) {
  Result result = merged(sightings);
  if (calibration) result.calibration.file = calibration->name;
  const BudgetPlan budget = budget_at(plan.budget, sightings[0].temperature_c, result);
  const MachinePlan machine = budget.machine.value_or(MachinePlan{});
  const bool on_stage = sightings[0].stage.has_value();
  const PixelMapping mapping(plan, calibration);
  const std::optional<EdgeCalibration> edge = choose_edge(plan, calibration, result);
  const Projection projection{
      &mapping, edge ? &*edge : nullptr,
      thermal_factor(budget) * unit_vector(on_stage ? radians(machine.camera_angle_deg) : 0)};

  MachinePoints machine_points = place(plan, projection, sightings);
  report_mapping(mapping, machine_points, result);
  add_image_errors(plan, projection, machine_points);
  if (on_stage) {
    add_stage_errors(machine, projection, machine_points);
    if (machine.mpe_a_um == 0 || !mapping.unit_per_um())
      result.left_out.emplace_back("stage position (no [machine] mpe_a_um)");
    if (!machine.u_camera_angle_deg)
      result.left_out.emplace_back(
          "the camera's angle to the stage (no [machine] u_camera_angle_deg)");
  }
  result.elements = std::move(machine_points.elements);
  assess(plan, budget, std::move(machine_points.measurement), pool, result);
  return result;
}

}  // namespace sigmaray
