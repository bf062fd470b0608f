#include "uncertainty/propagation/problem.h"

namespace sigmaray {

Quantity quantity_of(CharacteristicKind kind, std::vector<std::size_t> operands, Method method) {
  Quantity quantity{.operands = std::move(operands), .method = method};
  if (is_form(kind) || method != Method::kLeastSquares) {
    quantity.form = kind;
  } else {
    quantity.of_shapes = [kind](std::span<const Shape> shapes) {
      return evaluate(kind, shapes.front(), shapes.back());
    };
  }
  const bool angle = kind == CharacteristicKind::kAngle;
  if (angle || is_deviation(kind) || kind == CharacteristicKind::kDistance) quantity.least = 0;
  if (angle) quantity.most = 180;
  return quantity;
}

}  // namespace sigmaray
