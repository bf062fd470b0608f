#include "inspection/evaluation/quantities.h"

#include <fmt/core.h>

#include <utility>

#include "core/transformed.h"
#include "geometry/envelope.h"
#include "geometry/fit.h"
#include "inspection/plan/part_frame.h"

namespace sigmaray {
namespace {

using Kind = CharacteristicKind;

constexpr double kMinRayShare = 0.17;  // an axis within 10° of the edge is not measured
constexpr double kMaxGapDeg = 170;     // between the points that hold a touching circle
constexpr double kMinAxisInU = 20;

double measured_length(const ElementResult& line) {
  std::vector<double> places;
  for (const Vec2 point : line.used_points()) places.push_back(dot(line.fit.direction, point));
  const auto [first, last] = std::ranges::minmax(places);
  return last - first;
}

// Whether a line or point tells nothing along `axis`. Points that were given have no rays.
bool is_blind(const ElementResult& element, Vec2 axis) {
  const Vec2 ray = element.points[0].ray.direction;
  return element.kind != ShapeKind::kCircle && ray != Vec2{} &&
         std::abs(dot(ray, axis)) < kMinRayShare;
}

std::string blind_along(const ElementResult& element, Kind kind) {
  return fmt::format("{}: its rays do not run along {}, which would only repeat the plan",
                     element.name, name_of(kind));
}

Vec2 axis_of(Kind kind) { return kind == Kind::kX ? Vec2{1, 0} : Vec2{0, 1}; }

// Sets `pose` where there is none.
std::string frame_obstacle(const FramePlan& frame, Kind kind,
                           std::span<const ElementResult> elements, Pose& pose) {
  std::vector<Shape> datums;
  double largest_u = 0;
  for (const std::size_t index : datums_of(frame)) {
    const ElementResult& datum = elements[index];
    if (!datum.ok()) return fmt::format("datum {}: {}", datum.name, datum.failure);
    datums.push_back(datum.fit);
    for (const PointResult& point : datum.points) {
      if (point.status == RayStatus::kOk) largest_u = std::max(largest_u, point.u);
    }
  }
  std::string fault = frame_fault(frame, datums, kMinAxisInU * largest_u);
  if (!fault.empty()) return fault;
  pose = pose_of(frame, datums);
  const ElementResult& origin = elements[frame.origin[0]];
  for (const Kind axis : {Kind::kX, Kind::kY}) {
    if (origin.kind == ShapeKind::kPoint && (kind == axis || kind == Kind::kPosition) &&
        is_blind(origin, pose.turned(axis_of(axis)))) {
      return "datum " + blind_along(origin, axis);
    }
  }
  return {};
}

// The operands are the element and then the datums.
Quantity coordinate(const CharacteristicPlan& wanted, const std::optional<FramePlan>& frame,
                    std::span<const std::size_t> slots) {
  Quantity quantity = quantity_of(wanted.kind, {slots[wanted.of[0]]});
  if (frame) {
    for (const std::size_t datum : datums_of(*frame)) quantity.operands.push_back(slots[datum]);
  }
  quantity.of_shapes = [frame, kind = wanted.kind, at = wanted.at](std::span<const Shape> shapes) {
    Shape shape = shapes[0];
    if (frame) {
      shape.centre = frame->offset + pose_of(*frame, shapes.subspan(1)).to_inner(shape.centre);
    }
    return evaluate(kind, shape, {.centre = at});
  };
  return quantity;
}

Quantity over_length(Quantity quantity, const Plan& plan, double length) {
  quantity.of_shapes = [length, share = std::move(quantity.of_shapes)](
                           std::span<const Shape> shapes) { return length * share(shapes); };
  // The trials move the lines' directions, which a scale error leaves alone.
  if (plan.unit != Unit::kPixel && plan.scale && plan.scale->u_pixel_size_um) {
    quantity.added.push_back(
        {.source = ErrorSource::kScale,
         .relative_u = *plan.scale->u_pixel_size_um / plan.scale->pixel_size_um});
  }
  return quantity;
}

}  // namespace

std::string obstacle(const Plan& plan, const CharacteristicPlan& wanted,
                     std::span<const ElementResult> elements) {
  for (const std::size_t index : wanted.of) {
    const ElementResult& element = elements[index];
    if (!element.ok()) return fmt::format("{}: {}", element.name, element.failure);
  }
  const ElementResult& element = elements[wanted.of[0]];
  const std::size_t points = element.count(RayStatus::kOk);
  if (is_form(wanted.kind) && std::cmp_less_equal(points, minimum_points(element.kind))) {
    return fmt::format("{}: {} points are too few for a form value", element.name, points);
  }
  if (!is_form(wanted.kind) && wanted.method != Method::kLeastSquares) {
    const double gap_deg = widest_gap_deg(element.fit.centre, element.used_points());
    if (gap_deg > kMaxGapDeg) {
      return fmt::format(
          "{}: its points do not enclose the centre: they leave {:.0f}° open, and "
          "the {} circle allows {}°",
          element.name, gap_deg, name_of(wanted.method), kMaxGapDeg);
    }
  }
  if (!is_coordinate(wanted.kind)) return {};
  Pose pose;
  if (plan.frame) {
    std::string reason = frame_obstacle(*plan.frame, wanted.kind, elements, pose);
    if (!reason.empty()) return reason;
  }
  if (wanted.kind != Kind::kPosition && is_blind(element, pose.turned(axis_of(wanted.kind)))) {
    return blind_along(element, wanted.kind);
  }
  return {};
}

Quantity quantity_for(const Plan& plan, const CharacteristicPlan& wanted,
                      std::span<const ElementResult> elements, std::span<const std::size_t> slots) {
  if (is_coordinate(wanted.kind)) return coordinate(wanted, plan.frame, slots);
  auto operands = transformed(wanted.of, [&](std::size_t element) { return slots[element]; });
  Quantity quantity = quantity_of(wanted.kind, std::move(operands), wanted.method);
  if (!is_orientation(wanted.kind)) return quantity;
  return over_length(std::move(quantity), plan, measured_length(elements[wanted.of[0]]));
}

}  // namespace sigmaray
