#include "inspection/evaluation/image_budget_terms.h"

#include <set>

#include "core/statistics.h"
#include "core/transformed.h"
#include "geometry/fit.h"
#include "inspection/evaluation/borderline_outliers.h"
#include "inspection/evaluation/edge_variation.h"
#include "uncertainty/propagation/fit_errors.h"
#include "uncertainty/propagation/form_split.h"

namespace sigmaray {
namespace {

constexpr double kCurvatureShare = 0.36;     // derived: what diffraction adds to that correction
constexpr double kScatterPerMpeA = 1.0 / 3;  // Hernla's rule

double curvature_u_px(double blur_px, double radius_px) {
  return kCurvatureShare * square(blur_px) / (2 * radius_px);
}

// In a gap, a circle may stray from its fit by about the amplitude of the form that is seen, and by
// more as the fit has absorbed more of that. Over a share g of the circle, a stray of A would move
// the whole circle's radius by g·A and its centre by 2g·A.
void add_gap_errors(const ElementPlan& plan, const Projection& projection,
                    const ElementResult& element, const FittedElement& fitted, Problem& problem) {
  if (!is_closed(plan) || std::ranges::none_of(element.flaws, &Flaw::is_gap)) return;
  const std::span<const Vec2> places = problem.points_of(fitted);
  double variance = -kHiddenNoise * mean(scatter_variances(problem, fitted));
  for (const Vec2 place : places)
    variance += square(fitted.fit.residual(place)) / static_cast<double>(places.size());
  if (variance <= 0) return;
  for (const Flaw& gap : element.flaws) {
    const double share = gap.length_px / (2 * std::numbers::pi * element.fit_px.radius);
    if (!gap.is_gap() || share * plan.rays < 1) continue;
    // A contour that is three quarters gap has failed, so the cap only keeps this finite.
    const double u = share * std::sqrt(2 * variance) / square(1 - std::min(share, 0.75));
    CommonError& error = problem.common.emplace_back(
        CommonError{.source = ErrorSource::kUnseenForm, .first = fitted.first});
    const Vec2 toward = normalized(projection.turned(element.fit_px.normal_at(gap.at_px)));
    for (const Vec2 place : places) {
      const Vec2 normal = fitted.fit.normal_at(place);
      error.shifts.push_back(u * (1 + 2 * dot(normal, toward)) * normal);
    }
  }
}

// How far an edge is drawn toward certain places between two pixels. The largest pull is derived
// from straight edges, and taken as a 95 % bound.
double pixel_pull_px(Criterion criterion, double blur_px) {
  constexpr double kBlurredPullPx = 0.0114;
  constexpr double kSharpPullPx = 0.082;
  constexpr double kPullFadingPx = 0.71;
  constexpr double kFitPullShare = 0.15;
  const double pull_px = kBlurredPullPx + kSharpPullPx * std::exp(-square(blur_px / kPullFadingPx));
  return (criterion == Criterion::kProfileFit ? kFitPullShare : 1) * pull_px / kBoundPerU;
}

// Adds one error; shift_px_of(origin) is what it does to a point in the image.
void add_error(CommonError error, const Projection& projection, MachinePoints& points,
               const auto& shift_px_of) {
  error.shifts = transformed(points.origins, [&](const PointOrigin& origin) {
    return projection.of_shift(shift_px_of(origin));
  });
  points.measurement.problem.common.push_back(std::move(error));
}

// In the order of the views.
std::set<const ImagePoints*> views_of(const MachinePoints& points) {
  std::set<const ImagePoints*> views;
  for (const PointOrigin& origin : points.origins) views.insert(origin.view);
  return views;
}

void add_frame_errors(const Plan& plan, const Projection& projection, MachinePoints& points) {
  // Rays stay where the plan lays them, unless they follow a located circle or the datums.
  const bool follows = plan.views.empty() &&
                       (plan.frame || (plan.locate && plan.elements[plan.locate->element].kind ==
                                                          ShapeKind::kCircle));
  Problem& problem = points.measurement.problem;
  for (const ImagePoints* view : views_of(points)) {
    problem.model_error = std::max(problem.model_error, view->repeatability.model_error);
    for (const FrameMode& mode : view->repeatability.modes) {
      add_error({mode.source, true}, projection, points, [&](const PointOrigin& origin) {
        if (origin.view != view) return Vec2{};
        const Vec2 shift_px = mode.at(origin.position_px() - view->centre_px(), origin.to_bright());
        const Vec2 ray = origin.direction();
        return follows ? shift_px : dot(ray, shift_px) * ray;
      });
    }
  }
  for (std::size_t i = 0; i < points.elements.size(); ++i) {
    const ElementResult& element = points.elements[i];
    if (!element.ok() || !element.view || element.kind == ShapeKind::kPoint) continue;
    const FittedElement& fitted = problem.elements[points.measurement.slots[i]];
    add_pull_errors(problem, fitted, ErrorSource::kComingAndGoing,
                    pull_sds(std::span(points.origins).subspan(fitted.first, fitted.count),
                             norm(projection.of_shift({1, 0}))));
    add_gap_errors(plan.elements[i], projection, element, fitted, problem);
  }
}

void add_edge_errors(Criterion criterion, const Projection& projection, MachinePoints& points) {
  add_error({ErrorSource::kEdgeOffset}, projection, points,
            [&](const PointOrigin& origin) { return origin.offset->u_px * origin.to_bright(); });
  add_edge_variation(projection, points);
  add_error({ErrorSource::kEdgeOffset}, projection, points, [&](const PointOrigin& origin) {
    return curvature_u_px(origin.element().blur_px, origin.radius_px) * origin.direction();
  });
  // Pixels look the same mirrored and turned, so the even part of the pull follows the polarity.
  for (const bool even : {false, true}) {
    add_error({ErrorSource::kPixelGrid}, projection, points, [&](const PointOrigin& origin) {
      const Vec2 ray = origin.direction();
      const Vec2 axis = std::abs(ray.x) >= std::abs(ray.y) ? Vec2{1, 0} : Vec2{0, 1};
      const double phase = 2 * std::numbers::pi * dot(axis, origin.position_px());
      const double side = std::copysign(1.0, dot(axis, origin.to_bright()));
      const double wave = even ? side * std::cos(phase) : std::sin(phase);
      return wave * pixel_pull_px(criterion, origin.element().blur_px) * dot(axis, ray) * ray;
    });
  }
}

}  // namespace

double curvature_u_px(const ElementPoints& element) {
  if (!element.failure.empty() || element.fit_px.kind != ShapeKind::kCircle) return 0;
  return curvature_u_px(element.blur_px, element.fit_px.radius);
}

void add_image_errors(const Plan& plan, const Projection& projection, MachinePoints& points) {
  add_frame_errors(plan, projection, points);
  add_edge_errors(plan.criterion, projection, points);
  const std::vector<Vec2> points_px = transformed(points.origins, &PointOrigin::position_px);
  for (auto& [source, shifts] : projection.mapping->errors(points_px)) {
    for (Vec2& shift : shifts) shift = projection.turned(shift);
    points.measurement.problem.common.push_back({.source = source, .shifts = std::move(shifts)});
  }
}

void add_stage_errors(const MachinePlan& machine, const Projection& projection,
                      MachinePoints& points) {
  const PixelMapping& mapping = *projection.mapping;
  const double u_px = kScatterPerMpeA * machine.mpe_a_um * mapping.unit_per_um().value_or(0) /
                      mapping.unit_per_pixel();
  for (const ImagePoints* view : views_of(points)) {
    for (const Vec2 shift_px : {Vec2{u_px, 0}, Vec2{0, u_px}}) {
      add_error({ErrorSource::kStagePosition, true}, projection, points,
                [&](const PointOrigin& origin) { return origin.view == view ? shift_px : Vec2{}; });
    }
  }
  if (!machine.u_camera_angle_deg) return;
  add_error({ErrorSource::kCameraAngle}, projection, points, [&](const PointOrigin& origin) {
    return radians(*machine.u_camera_angle_deg) * perpendicular(origin.position_px());
  });
}

}  // namespace sigmaray
