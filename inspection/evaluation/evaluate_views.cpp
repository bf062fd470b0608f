#include "inspection/evaluation/evaluate_views.h"

#include <fmt/core.h>

#include "inspection/evaluation/budget_terms.h"
#include "inspection/evaluation/check_axes.h"
#include "inspection/evaluation/image_budget_terms.h"
#include "inspection/evaluation/repeat_terms.h"
#include "inspection/evaluation/what_narrows.h"

namespace sigmaray {
namespace {

// What the result says of its images.
Result describe_views(const Plan& plan, std::span<const ImagePoints> views) {
  const ImagePoints& first = views.front();
  Result result{
      .image = first.input.name,
      .type = plan.type,
      .unit = plan.unit,
      .criterion = plan.criterion,
      .bits = first.setup.bits,
      .seed = plan.seed,
      .turn_deg = first.alignment.turn_deg,
      .noise = {first.noise.camera.source, first.noise.camera.description, first.noise_sd_grey},
      .model = first.repeatability.model};
  for (const ImagePoints& view : views) {
    if (&view != &first) result.image += " + " + view.input.name;
    result.elapsed_ms += view.elapsed_ms;
    if (!result.shift_px) result.shift_px = view.alignment.shift_px;
    if (view.input.camera) result.camera = *view.input.camera;
    result.diagnostics.merge(view.diagnostics);
    add_new(result.left_out, view.repeatability.left_out);
  }
  return result;
}

void report_mapping(const PixelMapping& mapping, const MachinePoints& points, Result& result) {
  result.calibration.scale = mapping.description();
  result.diagnostics.merge(mapping.diagnostics());
  add_new(result.left_out, mapping.left_out());
  const auto outside = std::ranges::count_if(points.origins, [&](const PointOrigin& origin) {
    return !mapping.covers(origin.position_px());
  });
  if (outside > 0) {
    result.diagnostics.add(
        "beyond-grid",
        "{} points lie beyond the calibration grid's dots, where the distortion is extrapolated",
        outside);
  }
}

// One mapping serves all views.
std::optional<PixelShape> shape_in(std::span<const ImagePoints> views, Diagnostics& diagnostics) {
  const auto aspect = [](const ImagePoints& view) {
    return view.input.tags.pixel_shape.value_or(PixelShape{}).aspect;
  };
  const auto other = std::ranges::find_if(
      views, [&](const ImagePoints& view) { return aspect(view) != aspect(views[0]); });
  if (other != views.end()) {
    diagnostics.add("pixels-not-square",
                    "{} and {} state different shapes of pixel; save all views alike",
                    views[0].input.name, other->input.name);
  }
  return views[0].input.tags.pixel_shape;
}

// The standard deviation by which the mapping's errors deform the points, over their extent.
double deformation(const PixelMapping& mapping, const std::vector<Vec2>& points_px) {
  const auto squares_about_mean = [](const std::vector<Vec2>& vectors) {
    Vec2 centre;
    for (const Vec2 each : vectors) centre += each / static_cast<double>(vectors.size());
    double sum = 0;
    for (const Vec2 each : vectors) sum += dot(each - centre, each - centre);
    return sum;
  };
  double squares = 0;
  for (const MappingError& error : mapping.errors(points_px))
    squares += squares_about_mean(error.shifts_um);
  return std::sqrt(squares / squares_about_mean(points_px)) / mapping.unit_per_pixel();
}

// Far beyond the grid's dots the polynomial runs away, and its errors are no longer linear.
void fail_unmapped(const PixelMapping& mapping, MachinePoints& points) {
  constexpr double kMaxDeformation = 0.1;
  for (ElementResult& element : points.elements) {
    std::vector<Vec2> points_px;
    for (const PointResult& point : element.points) {
      if (point.status == RayStatus::kOk) points_px.push_back(point.position_px);
    }
    const auto covered = [&](Vec2 point_px) { return mapping.covers(point_px); };
    if (!element.ok() || points_px.size() < 2 || std::ranges::all_of(points_px, covered)) continue;
    if (deformation(mapping, points_px) > kMaxDeformation) {
      element.failure =
          "it lies so far beyond the calibration grid's dots that the distortion there is not "
          "known; "
          "calibrate with a grid that covers this part of the image";
    }
  }
}

}  // namespace

Result evaluate_views(const Plan& plan, const std::optional<Calibration>& calibration,
                      std::span<const ImagePoints> views, ThreadPool& pool) {
  Result result = describe_views(plan, views);
  if (calibration) result.calibration.file = calibration->name;
  const BudgetPlan budget =
      budget_at(plan.budget, views[0].input.temperature_c, result.diagnostics);
  const MachinePlan machine = budget.machine.value_or(MachinePlan{});
  const bool on_stage = views[0].input.stage || !plan.views.empty();

  const ImageView& image = views[0].input.image;
  const PixelMapping mapping(plan, calibration, shape_in(views, result.diagnostics),
                             {1.0 * image.width, 1.0 * image.height});
  const EdgeOffsets offsets =
      edge_offsets(plan, calibration, mapping.unit_per_pixel(), views, result);
  const Projection projection{
      &mapping, &offsets,
      thermal_factor(budget) * unit_vector(on_stage ? radians(machine.camera_angle_deg) : 0),
      plan.axes.stage};

  MachinePoints points = to_machine_coordinates(plan, projection, views);
  report_mapping(mapping, points, result);
  fail_unmapped(mapping, points);
  add_image_errors(plan, projection, points);
  add_repeat_terms(plan, projection, views, points);
  if (on_stage) {
    add_stage_errors(machine, projection, points);
    if (machine.mpe_a_um == 0 || !mapping.unit_per_um())
      result.left_out.emplace_back("stage position (no [machine] mpe_a_um)");
    if (!machine.u_camera_angle_deg)
      result.left_out.emplace_back(
          "the camera's angle to the stage (no [machine] u_camera_angle_deg)");
  }
  result.elements = std::move(points.elements);
  evaluate_characteristics(plan, budget, result.elements, std::move(points.measurement),
                           views[0].trials, pool)
      .add_to(result);
  result.narrow_by = what_narrows(plan.optics, result);
  result.axes = describe_axes(plan, on_stage);
  if (on_stage) check_stage_axes(plan, projection, views, result);
  for (const ImagePoints& view : views) result.diagnostics.merge(view.input.diagnostics);
  return result;
}

}  // namespace sigmaray
