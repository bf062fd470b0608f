#include "inspection/evaluation.h"

#include "core/error.h"
#include "inspection/quantities.h"
#include "uncertainty/fit_errors.h"
#include "uncertainty/propagation.h"

namespace sigmaray {
namespace {

void convert(ElementResult& element, double scale) {
  element.fit = element.fit_px;
  element.fit.centre = scale * element.fit.centre;
  element.fit.radius *= scale;
  for (PointResult& point : element.points) {
    point.position = scale * point.position_px;
    point.u = scale * point.u_px;
    point.u_mcm = scale * point.features[Feature::kUMcm];
  }
}

// Where some rays fail on a rough edge, others nearly do, and each moves the fit as it comes or
// goes.
double selection_sd_px(const ElementResult& element) {
  constexpr double kFlickerShare = 0.25;  // the variance of a ray that is there half of the time
  constexpr double kLeastShare = 0.1;     // of the points' u
  const auto used = static_cast<double>(element.count(RayStatus::kOk));
  double noise = 0;
  double roughness = 0;
  double failed = 0;
  for (const PointResult& point : element.points) {
    if (point.status == RayStatus::kOk) {
      noise += square(point.own_u_px) / used;
      roughness += square(element.fit_px.residual(point.position_px)) / used;
    } else if (point.status != RayStatus::kOutsideImage && point.status != RayStatus::kOutlier) {
      ++failed;
    }
  }
  const double variance =
      square(element.selection_sd_px) +
      kFlickerShare * std::min(1.0, failed / used) * std::max(0.0, roughness - 2 * noise);
  return variance > square(kLeastShare) * noise ? std::sqrt(variance) : 0;
}

// `slots` takes each measured element's place in the problem.
Problem problem_of(const Plan& plan, const Sighting& sighting, std::vector<std::size_t>& slots) {
  const double scale = unit_per_pixel(plan);
  Problem problem{.model_error = sighting.model_error,
                  .coverage = plan.coverage,
                  .trials = plan.trials,
                  .seed = plan.seed};
  Scatter scatter{.source = std::string(kRepeatability), .shared = sighting.shared};
  for (const RayIndex index : sighting.used) {
    const PointResult& point = sighting.point(index);
    problem.points.push_back(point.position);
    scatter.shifts.push_back(scale * point.own_u_px * point.ray.direction);
  }
  problem.scatters.push_back(std::move(scatter));
  std::size_t first = 0;
  for (const ElementResult& element : sighting.result.elements) {
    const std::size_t count = element.count(RayStatus::kOk);
    slots.push_back(problem.elements.size());
    if (element.ok()) {
      add_fit_errors(problem,
                     problem.elements.emplace_back(FittedElement{element.fit, first, count}),
                     "rays that come and go", true, scale * selection_sd_px(element));
    }
    first += count;
  }
  // Rays stay where the plan lays them, unless they follow a located circle.
  const bool follows =
      plan.locate && plan.elements[plan.locate->element].kind == ShapeKind::kCircle;
  for (const FrameMode& mode : sighting.frame_errors.modes()) {
    CommonError& error = problem.common.emplace_back(CommonError{std::string(mode.source), true});
    for (const RayIndex index : sighting.used) {
      const Vec2 shift = scale * sighting.shift_px(index, mode);
      const Vec2 ray = sighting.point(index).ray.direction;
      error.shifts.push_back(follows ? shift : dot(ray, shift) * ray);
    }
  }
  if (plan.unit != Unit::kPixel && plan.scale->u_pixel_size_um) {
    CommonError& error = problem.common.emplace_back(CommonError{.source = "scale"});
    const double share = *plan.scale->u_pixel_size_um / plan.scale->pixel_size_um;
    for (const Vec2 point : problem.points) error.shifts.push_back(share * point);
  }
  return problem;
}

void list_omissions(const Plan& plan, Result& result) {
  if (plan.unit != Unit::kPixel && !plan.scale->u_pixel_size_um) {
    result.left_out.emplace_back("scale (the plan gives no u_pixel_size_um)");
  }
  for (const char* source :
       {"edge offset", "lens distortion", "temperature", "form between rays"}) {
    result.left_out.emplace_back(source);
  }
}

}  // namespace

double unit_per_pixel(const Plan& plan) {
  if (plan.unit == Unit::kPixel) return 1;
  if (!plan.scale) {
    throw SettingsError("the plan's unit '{}' needs a scale: add [scale] with pixel_size_um",
                        name_of(plan.unit));
  }
  return plan.scale->pixel_size_um / micrometres_per(plan.unit);
}

Result evaluate_sighting(const Plan& plan, Sighting sighting, ThreadPool& pool) {
  Result& result = sighting.result;
  for (ElementResult& element : result.elements) convert(element, unit_per_pixel(plan));
  std::vector<std::size_t> slots;
  Problem problem = problem_of(plan, sighting, slots);

  for (const CharacteristicPlan& wanted : plan.characteristics) {
    CharacteristicResult& own = result.characteristics.emplace_back(
        CharacteristicResult{wanted, obstacle(plan, wanted, result.elements)});
    if (!own.ok()) continue;
    for (const std::size_t element : wanted.of) {
      own.points_left_out += static_cast<int>(result.elements[element].count(RayStatus::kOutlier));
    }
    problem.quantities.push_back(quantity_for(plan, wanted, result.elements, slots));
  }
  if (!problem.quantities.empty()) {
    std::vector<Outcome> outcomes = propagate(problem, pool);
    auto outcome = outcomes.begin();
    for (CharacteristicResult& own : result.characteristics) {
      if (!own.ok()) continue;
      own.failure = std::move(outcome->failure);
      own.estimate = std::move(outcome++->estimate);
    }
  }
  list_omissions(plan, result);
  return std::move(result);
}

}  // namespace sigmaray
