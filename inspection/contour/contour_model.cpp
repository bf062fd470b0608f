#include "inspection/contour/contour_model.h"

namespace sigmaray {

// At the distance s from the nominal centre, in the direction d, a circle obeys
// s² = p0 + 2·s·(p1, p2)·d. A line obeys offset = p0 + p1·(distance along the nominal line).
ContourModel::ContourModel(const ElementPlan& element) : element_(&element) {
  if (circle()) parameters_[0] = square(element.radius_px);
}

double ContourModel::offset_px(const Ray& ray) const {
  if (!circle()) return terms({&ray, 0}).dot(parameters_);
  const double shift = dot(Vec2{parameters_[1], parameters_[2]}, ray.direction);
  return shift + std::sqrt(square(shift) + parameters_[0]) - element_->radius_px;
}

Vector<3> ContourModel::terms(Crossing crossing) const {
  const Ray& ray = *crossing.ray;
  if (!circle()) return {1, cross(ray.origin_px - element_->from_px, ray.direction), 0};
  const Vec2 twice = 2 * (element_->radius_px + crossing.offset_px) * ray.direction;
  return {1, twice.x, twice.y};
}

double ContourModel::value(Crossing crossing) const {
  return circle() ? square(element_->radius_px + crossing.offset_px) : crossing.offset_px;
}

std::optional<ContourModel> ContourModel::with(const Vector<3>& parameters) const {
  if (circle() ? parameters[0] <= 0 : std::abs(parameters[1]) > 1) return std::nullopt;
  ContourModel model = *this;
  model.parameters_ = parameters;
  return model;
}

std::optional<ContourModel> ContourModel::through(Crossing crossing) const {
  Vector<3> parameters = parameters_;
  parameters[0] += value(crossing) - terms(crossing).dot(parameters_);
  return with(parameters);
}

std::optional<ContourModel> ContourModel::fitted(std::span<const Crossing> crossings) const {
  if (crossings.size() < (circle() ? 3U : 2U)) return std::nullopt;
  Matrix<3> matrix{};
  Vector<3> right{};
  for (const Crossing crossing : crossings) {
    const Vector<3> row = terms(crossing);
    right += value(crossing) * row;
    matrix.noalias() += row * row.transpose();
  }
  if (!circle()) matrix(2, 2) = 1;
  const std::optional<Vector<3>> parameters = solve(matrix, right);
  return parameters ? with(*parameters) : std::nullopt;
}

}  // namespace sigmaray
