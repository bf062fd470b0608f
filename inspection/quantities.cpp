#include "inspection/quantities.h"

#include <fmt/core.h>

#include <utility>

#include "geometry/fit.h"

namespace sigmaray {
namespace {

constexpr double kLeastRayShare = 0.17;  // an axis within 10° of the edge is not measured

}  // namespace

std::string obstacle(const Plan&, const CharacteristicPlan& plan,
                     std::span<const ElementResult> elements) {
  for (const std::size_t index : plan.of) {
    const ElementResult& element = elements[index];
    if (!element.ok()) return fmt::format("{}: {}", element.name, element.failure);
  }
  const ElementResult& element = elements[plan.of[0]];
  const std::size_t points = element.count(RayStatus::kOk);
  if (is_form(plan.kind) && std::cmp_less_equal(points, minimum_points(element.kind))) {
    return fmt::format("{}: {} points are too few for a form value", element.name, points);
  }
  const bool along_x = plan.kind == CharacteristicKind::kX;
  if (element.kind != ShapeKind::kCircle && (along_x || plan.kind == CharacteristicKind::kY)) {
    const Vec2 ray = element.points[0].ray.direction;
    if (std::abs(along_x ? ray.x : ray.y) < kLeastRayShare) {
      return fmt::format("{}: its rays do not run along {}, which would only repeat the plan",
                         element.name, name_of(plan.kind));
    }
  }
  return {};
}

Quantity quantity_for(const Plan&, const CharacteristicPlan& wanted, std::span<const ElementResult>,
                      std::span<const std::size_t> slots) {
  std::vector<std::size_t> operands;
  operands.reserve(wanted.of.size());
  for (const std::size_t element : wanted.of) operands.push_back(slots[element]);
  return quantity_of(wanted.kind, std::move(operands));
}

}  // namespace sigmaray
