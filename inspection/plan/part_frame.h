// The coordinates that a part's datum elements set up.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "inspection/plan/plan.h"

namespace sigmaray {

// A frame within another, or the shift and turn that lead there.
struct Pose {
  Vec2 origin;
  Vec2 x_axis{1, 0};  // of length 1

  Vec2 turned(Vec2 direction) const { return rotated(direction, x_axis); }
  Vec2 unturned(Vec2 direction) const { return {dot(x_axis, direction), cross(x_axis, direction)}; }
  Vec2 to_outer(Vec2 place) const { return origin + turned(place); }
  Vec2 to_inner(Vec2 place) const { return unturned(place - origin); }
  double turn_deg() const { return degrees(std::atan2(x_axis.y, x_axis.x)); }
};

// The origin's elements, then the axis's. `datums` below are their shapes, in this order.
std::vector<std::size_t> datums_of(const FramePlan& frame);

// In order and each once: the characteristic's elements, the datums of a coordinate, and the parts
// of those that are joined.
std::vector<std::size_t> elements_used_by(const Plan& plan, const CharacteristicPlan& wanted);

// Empty where the datums set up a frame. Two centres must be more than `min_distance` apart.
std::string frame_fault(const FramePlan& frame, std::span<const Shape> datums, double min_distance);

// Its origin is the datums' own, without the frame's offset.
Pose pose_of(const FramePlan& frame, std::span<const Shape> datums);

// Whether the frame's definition alone settles the element's coordinate along `direction`.
bool is_fixed_by(const FramePlan& frame, std::size_t element, Vec2 direction);

}  // namespace sigmaray
