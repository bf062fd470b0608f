#include "inspection/plan/part_frame.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace sigmaray {
namespace {

constexpr double kMinCornerDeg = 5;

}  // namespace

std::vector<std::size_t> datums_of(const FramePlan& frame) {
  std::vector<std::size_t> datums = frame.origin;
  datums.insert(datums.end(), frame.axis.begin(), frame.axis.end());
  return datums;
}

std::vector<std::size_t> elements_used_by(const Plan& plan, const CharacteristicPlan& wanted) {
  std::vector<std::size_t> named;
  if (plan.frame && is_coordinate(wanted.kind)) named = datums_of(*plan.frame);
  named.insert(named.end(), wanted.of.begin(), wanted.of.end());
  std::set<std::size_t> all(named.begin(), named.end());
  for (const std::size_t index : named)
    all.insert(plan.elements[index].joins.begin(), plan.elements[index].joins.end());
  return {all.begin(), all.end()};
}

std::string frame_fault(const FramePlan& frame, std::span<const Shape> datums,
                        double min_distance) {
  if (frame.origin.size() == 2 && std::abs(cross(datums[0].direction, datums[1].direction)) <
                                      std::sin(radians(kMinCornerDeg))) {
    return fmt::format("the lines of the frame's origin meet at less than {}°", kMinCornerDeg);
  }
  const auto axis = datums.last(frame.axis.size());
  if (axis.size() == 2 && norm(axis[1].centre - axis[0].centre) <= min_distance) {
    return "the two elements of the frame's axis are too close together to give a direction";
  }
  return {};
}

Pose pose_of(const FramePlan& frame, std::span<const Shape> datums) {
  Vec2 origin = datums[0].centre;
  if (frame.origin.size() == 2) {
    const Vec2 along = datums[0].direction;
    origin += datums[1].residual(origin) / cross(along, datums[1].direction) * along;
  }
  const auto axis = datums.last(frame.axis.size());
  const Pose on_axis{
      origin, axis.size() == 1 ? axis[0].direction : normalized(axis[1].centre - axis[0].centre)};
  return {origin, on_axis.turned(unit_vector(radians(-frame.axis_deg)))};
}

bool is_fixed_by(const FramePlan& frame, std::size_t element, Vec2 direction) {
  if (frame.origin == std::vector{element}) return true;
  const bool axis_meets_origin =
      std::ranges::find_first_of(frame.axis, frame.origin) != frame.axis.end();
  return axis_meets_origin && std::ranges::count(frame.axis, element) > 0 &&
         std::abs(dot(direction, unit_vector(radians(frame.axis_deg)))) < 1e-9;
}

}  // namespace sigmaray
